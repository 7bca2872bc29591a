namespace EmgCluster.Storage.Tests.Databases;

public sealed class SqliteBackupTests : IAsyncDisposable
{
    private readonly TempFolder _folder = new();
    private readonly TestStore _live = new(), _restored = new();

    private string Backup => _folder.File("backup.db");

    [Fact]
    public async Task A_backup_taken_during_writes_is_of_one_moment_and_has_all_that_was_stored_before()
    {
        var (_, track) = await _live.Start();
        track = await _live.Append(track, [.. Enumerable.Range(0, 200).Select(i => TestStore.Ramp(i * 10_000, 10_000))]);
        var before = track.Length;

        var saving = Task.Run(() => SqliteBackup.Save(_live.Folder, Backup));
        while (!saving.IsCompleted)
        {
            track = await _live.Append(track, TestStore.Ramp(track.Length, 100));
        }

        await saving;
        SqliteBackup.Restore(Backup, _restored.Folder);

        var copy = (await _restored.Tracks.LastOfStreamAsync("bed-1", "s1"))!;
        Assert.InRange(copy.Length, before, track.Length);
        Assert.Equal(await _live.Positions(track, 0, copy.Length), await _restored.Positions(copy));
        await _restored.Append(copy, TestStore.Ramp(copy.Length, 100));
        Assert.Equal([Backup], Directory.GetFiles(_folder.Path));
    }

    [Fact]
    public async Task A_backup_is_for_its_owners_eyes_only()
    {
        await _live.Start();

        SqliteBackup.Save(_live.Folder, Backup);

        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(Backup) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    [Fact]
    public async Task Nothing_is_overwritten()
    {
        await _live.Start();
        SqliteBackup.Save(_live.Folder, Backup);

        Assert.Contains("already exists", Assert.Throws<StorageException>(() => SqliteBackup.Save(_live.Folder, Backup)).Message);
        Assert.Contains("never overwrites", Assert.Throws<StorageException>(() => SqliteBackup.Restore(Backup, _live.Folder)).Message);
    }

    [Fact]
    public async Task A_backup_with_nothing_to_copy_or_nowhere_to_go_is_explained()
    {
        await _live.Start();

        Assert.Contains("holds no database", Assert.Throws<StorageException>(() => SqliteBackup.Save(_restored.Folder, Backup)).Message);
        Assert.Contains("can be written", Assert.Throws<StorageException>(() => SqliteBackup.Save(_live.Folder, _folder.File("missing/backup.db"))).Message);
    }

    [Theory]
    [InlineData("cut short")]
    [InlineData("empty")]
    [InlineData("text")]
    [InlineData("newer")]
    public async Task A_file_that_is_no_whole_backup_of_this_release_restores_nothing(string flaw)
    {
        await _live.Append((await _live.Start()).Track, TestStore.Ramp(0, 100_000));
        await _live.Database.WriteAsync(new Statement("UPDATE schema_versions SET version = version + $1", flaw == "newer" ? 1 : 0));
        await _live.Database.QueryAsync(new Statement("VACUUM INTO $1", Backup), _ => 0);
        var whole = await File.ReadAllBytesAsync(Backup);
        await File.WriteAllBytesAsync(Backup, flaw switch { "cut short" => whole[..(whole.Length / 2)], "empty" => [], "text" => "time,emg\n0,1\n"u8.ToArray(), _ => whole });

        Assert.Throws<StorageException>(() => SqliteBackup.Restore(Backup, _restored.Folder));

        Assert.Empty(Directory.GetFiles(_restored.Folder.Path, "emg.db*"));
    }

    public async ValueTask DisposeAsync()
    {
        await _live.DisposeAsync();
        await _restored.DisposeAsync();
        _folder.Dispose();
    }
}
