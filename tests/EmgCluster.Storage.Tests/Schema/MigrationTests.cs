namespace EmgCluster.Storage.Tests.Schema;

public class MigrationTests(Engines engines)
{
    [Theory, MemberData(nameof(Engines.Both), MemberType = typeof(Engines))]
    public async Task Processes_that_start_together_on_an_empty_database_all_get_one_schema(Engine engine)
    {
        await using var store = await engines.New(engine);
        using var together = new Barrier(6);

        var opened = await Task.WhenAll(Enumerable.Range(0, together.ParticipantCount).Select(_ => Task.Factory.StartNew(
            () =>
            {
                together.SignalAndWait();
                return store.Open();
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        await Task.WhenAll(opened.Select((database, i) => database.WriteAsync(new Statement("INSERT INTO claims VALUES ($1, 's')", $"bed-{i}"))));
        Assert.Equal(opened.Length, (await store.Database.QueryAsync(new Statement("SELECT device FROM claims"), row => row.GetString(0))).Count);
    }

    [Theory]
    [InlineData("UPDATE schema_versions SET version = 9999 WHERE part = 'records'")]
    [InlineData("INSERT INTO schema_versions VALUES ('unheard-of', 1)")]
    public async Task A_newer_SQLite_database_is_refused_with_no_byte_changed(string upgrade)
    {
        await using var store = new TestStore();
        await store.Database.WriteAsync(new Statement(upgrade));
        await store.Database.DisposeAsync();
        var before = Files();

        Assert.Contains("newer EmgCluster", Assert.Throws<StorageException>(store.Open).Message);

        Assert.Equal(before, Files());

        (string, string)[] Files() => [.. Directory.GetFiles(store.Folder.Path).Order().Select(file => (file, Convert.ToBase64String(File.ReadAllBytes(file))))];
    }

    [Fact]
    public async Task A_newer_PostgreSQL_database_is_refused_and_gains_none_of_the_parts_that_it_lacks()
    {
        await using var store = await engines.New(Engine.Postgres);
        await store.Database.WriteAsync(
            new("DROP TABLE OrleansQuery, grain_states"), new("DELETE FROM schema_versions WHERE part = 'grains'"), new("UPDATE schema_versions SET version = 9999 WHERE part = 'postgres'"));

        Assert.Contains("newer EmgCluster", Assert.Throws<StorageException>(store.Open).Message);

        Assert.Empty(await store.Database.QueryAsync(new Statement("SELECT 1 FROM pg_tables WHERE tablename = 'grain_states'"), _ => 0));
    }
}
