using System.Data.Common;
using EmgCluster.Storage.Schema;
using Microsoft.Data.Sqlite;

namespace EmgCluster.Storage.Databases;

/// <summary>The database of a lone silo, in a <see cref="DataFolder"/>.</summary>
internal sealed class SqliteDatabase : Database
{
    private const int PrimaryKeyViolation = 1555,
        UniqueViolation = 2067,
        StatementError = 1,
        TooBig = 18,
        ConstraintViolation = 19,
        TypeMismatch = 20;

    private readonly SqliteSource _records;
    private readonly SqliteSource _checkpoints;
    private readonly SqliteConnection _writer;
    private readonly Dictionary<string, SqliteCommand> _prepared = [];

    private SqliteDatabase(DataFolder folder)
    {
        // Erased samples are overwritten. Checkpoints can be made again from the log, so they do not wait for the disk.
        _records = new SqliteSource(
            folder.Records,
            "PRAGMA synchronous = FULL; PRAGMA secure_delete = ON; PRAGMA wal_autocheckpoint = 4000; PRAGMA journal_size_limit = 67108864");
        _checkpoints = new SqliteSource(folder.Checkpoints, "PRAGMA synchronous = NORMAL; PRAGMA secure_delete = ON");
        try
        {
            Migrate(_records, Migrations.Records, vacuum: "INCREMENTAL");
            Migrate(_checkpoints, Migrations.Grains, vacuum: "FULL");
            _writer = (SqliteConnection)_records.OpenConnection();
        }
        catch
        {
            _records.Dispose();
            _checkpoints.Dispose();
            throw;
        }

        StartWriting();
    }

    public override OrleansConnection Orleans => new("System.Data.SQLite", _checkpoints, CanCluster: false);

    /// <summary>Makes or migrates the database. Other processes may have it open too.</summary>
    /// <exception cref="StorageException">The folder cannot be written, or holds a damaged or newer database.</exception>
    public static SqliteDatabase Open(DataFolder folder)
    {
        folder.Create();
        try
        {
            return new SqliteDatabase(folder);
        }
        catch (SqliteException failure)
        {
            throw new StorageException(
                $"The database in {folder.Path} cannot be opened ({failure.Message.TrimEnd('.')}). "
                + "Check the folder's permissions and free space, or restore a backup.",
                failure);
        }
    }

    // At most 4 MiB, so that live writes are not held up. A database that release 0.1.0 made keeps its size.
    public override Task ReleaseSpaceAsync() => WriteAsync(new Statement("PRAGMA incremental_vacuum(512)"));

    // A reader that outlasts the busy time-out, such as a backup, leaves the old pages in the log until later writes cover them.
    public override Task ScrubAsync() => Task.Run(() =>
    {
        foreach (var source in new[] { _records, _checkpoints })
        {
            using var command = source.CreateCommand("PRAGMA wal_checkpoint(TRUNCATE)");
            for (var attempt = 0; attempt < 5 && command.ExecuteScalar() is not 0L; attempt++)
            {
                Thread.Sleep(50);
            }
        }
    });

    protected override Task<List<T>> ReadAsync<T>(Statement query, Func<DbDataReader, T> read) => Task.Run(() =>
    {
        using var connection = (SqliteConnection)_records.OpenConnection();
        using var command = new SqliteCommand(query.Text, connection);
        Bind(command, query.Arguments);
        using var rows = command.ExecuteReader();
        var found = new List<T>();
        while (rows.Read())
        {
            found.Add(read(rows));
        }

        return found;
    });

    protected override void Commit(IReadOnlyList<PendingWrite> writes)
    {
        try
        {
            Execute(new Statement("BEGIN IMMEDIATE"));
            foreach (var write in writes)
            {
                write.Count(Execute);
            }

            Execute(new Statement("COMMIT"));
        }
        catch (SqliteException failure) when (failure.SqliteExtendedErrorCode is PrimaryKeyViolation or UniqueViolation)
        {
            throw new WriteConflictException();
        }
        finally
        {
            // Some failures, such as a full disk, roll back by themselves.
            if (SQLitePCL.raw.sqlite3_get_autocommit(_writer.Handle) == 0)
            {
                Execute(new Statement("ROLLBACK"));
            }
        }
    }

    protected override Blame? BlameFor(Exception failure) => failure switch
    {
        SqliteException { SqliteErrorCode: StatementError or ConstraintViolation or TypeMismatch } => Blame.Statement,
        SqliteException { SqliteErrorCode: TooBig } => Blame.Value,
        SqliteException => Blame.Outage,
        _ => null,
    };

    protected override void Close()
    {
        foreach (var command in _prepared.Values)
        {
            command.Dispose();
        }

        _writer.Dispose();
        _records.Dispose();
        _checkpoints.Dispose();
    }

    /// <param name="vacuum">How a new database gives free pages back. Like the page size, it cannot be given to an old one.</param>
    private static void Migrate(SqliteSource source, string part, string vacuum)
    {
        using var connection = source.OpenConnection();
        using var command = connection.CreateCommand();
        command.CommandText = "PRAGMA page_count";
        if (command.ExecuteScalar() is 0L)
        {
            command.CommandText = $"PRAGMA page_size = 8192; PRAGMA auto_vacuum = {vacuum}";
            command.ExecuteNonQuery();
        }

        using (var transaction = connection.BeginTransaction())
        {
            Migrations.Apply(transaction, part);
            transaction.Commit();
        }

        command.CommandText = "PRAGMA journal_mode = WAL";
        command.ExecuteNonQuery();
    }

    private static void Bind(SqliteCommand command, object?[] arguments)
    {
        for (var i = 0; i < arguments.Length; i++)
        {
            if (i == command.Parameters.Count)
            {
                command.Parameters.Add(new SqliteParameter { ParameterName = FormattableString.Invariant($"${i + 1}") });
            }

            command.Parameters[i].Value = arguments[i] ?? DBNull.Value;
        }
    }

    private int Execute(Statement statement)
    {
        if (!_prepared.TryGetValue(statement.Text, out var command))
        {
            _prepared[statement.Text] = command = new SqliteCommand(statement.Text, _writer);
        }

        Bind(command, statement.Arguments);
        return command.ExecuteNonQuery();
    }
}
