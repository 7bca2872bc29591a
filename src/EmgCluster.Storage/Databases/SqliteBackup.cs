using EmgCluster.Storage.Schema;
using Microsoft.Data.Sqlite;

namespace EmgCluster.Storage.Databases;

/// <summary>
/// Copies a data folder's records to one file and back. Checkpoints are left out: a server makes them again from the log.
/// </summary>
internal static class SqliteBackup
{
    /// <summary>Writes the records as of one moment. A server may be running on the folder.</summary>
    /// <exception cref="StorageException">There is nothing to copy, or the file exists or cannot be written.</exception>
    public static void Save(DataFolder folder, string file)
    {
        if (!File.Exists(folder.Records))
        {
            throw new StorageException($"{folder.Path} holds no database. Give the server's folder with --data.");
        }

        if (Path.Exists(file))
        {
            throw new StorageException($"{file} already exists. Give a new name for the backup.");
        }

        Copy(folder.Records, file, check: false);
    }

    /// <summary>Fills a folder that has no database. It never overwrites one.</summary>
    /// <exception cref="StorageException">The file is not a whole backup, or the folder has a database or a running server.</exception>
    public static void Restore(string file, DataFolder folder)
    {
        if (!File.Exists(file))
        {
            throw new StorageException($"There is no file {file}.");
        }

        using var held = folder.Lock();
        if (File.Exists(folder.Records))
        {
            throw new StorageException(
                $"{folder.Path} already holds a database, which a restore never overwrites. Give a new folder with --data.");
        }

        var leftovers = new[] { folder.Records, folder.Checkpoints }.SelectMany(name => new[] { name, name + "-wal", name + "-shm" });
        foreach (var leftover in leftovers)
        {
            File.Delete(leftover);
        }

        Copy(file, folder.Records, check: true);
    }

    private static void Copy(string from, string to, bool check)
    {
        var unfinished = $"{to}.{Environment.ProcessId}.part";
        try
        {
            using (var source = Connect(from, SqliteOpenMode.ReadOnly))
            using (var target = Connect(unfinished, SqliteOpenMode.ReadWriteCreate))
            {
                if (!OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(unfinished, UnixFileMode.UserRead | UnixFileMode.UserWrite);
                }

                source.BackupDatabase(target);
                Run(target, "PRAGMA journal_mode = DELETE");
                if (check && Run(target, "PRAGMA quick_check") is not "ok")
                {
                    throw new StorageException($"{from} is damaged. Restore from another backup.");
                }

                using var transaction = target.BeginTransaction();
                Migrations.ReadVersions(transaction);
            }

            File.Move(unfinished, to);
        }
        catch (SqliteException failure)
        {
            throw new StorageException(
                $"{from} cannot be copied to {to} ({failure.Message.TrimEnd('.')}). "
                + "Check that the first is an EmgCluster database and that the second can be written.",
                failure);
        }
        finally
        {
            if (File.Exists(unfinished))
            {
                File.Delete(unfinished);
            }
        }
    }

    private static object? Run(SqliteConnection connection, string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }

    private static SqliteConnection Connect(string path, SqliteOpenMode mode)
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = Path.GetFullPath(path),
                Mode = mode,
                Pooling = false,
            }.ToString());
        connection.Open();
        return connection;
    }
}
