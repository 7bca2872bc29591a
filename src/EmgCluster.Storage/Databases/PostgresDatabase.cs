using System.Data.Common;
using EmgCluster.Storage.Schema;
using Npgsql;

namespace EmgCluster.Storage.Databases;

/// <summary>The database that the silos of a cluster share.</summary>
internal sealed class PostgresDatabase : Database
{
    // A frozen silo must not keep its locks, and an acknowledgement must mean a flush whatever the server's default is.
    private const string SessionOptions = "-c idle_in_transaction_session_timeout=3s -c lock_timeout=8s -c synchronous_commit=on";
    private const long MigrationLock = 0x656D67;

    /// <summary>Each holds unless the connection string names it.</summary>
    private static readonly (string Name, string Value)[] DefaultSettings =
    [
        ("Maximum Pool Size", "20"),
        ("Timeout", "5"),
        ("Command Timeout", "15"),
        ("Max Auto Prepare", "64"),
        ("No Reset On Close", "true"),
        ("GSS Encryption Mode", "Disable"),
    ];

    private readonly NpgsqlDataSource _source;

    /// <summary>The writer has a connection of its own, so that a crowd of readers cannot keep samples from the disk.</summary>
    private readonly NpgsqlDataSource _writing;

    private PostgresDatabase(NpgsqlDataSource source, NpgsqlConnectionStringBuilder settings)
    {
        _source = source;
        settings.MinPoolSize = 0;
        settings.MaxPoolSize = 1;
        _writing = NpgsqlDataSource.Create(settings);
        StartWriting();
    }

    public override OrleansConnection Orleans => new("Npgsql", _source, CanCluster: true);

    /// <summary>Makes or migrates the schema in an existing database. Silos that start together take turns.</summary>
    /// <exception cref="StorageException">The connection string is wrong, or the database cannot be reached or is newer.</exception>
    public static PostgresDatabase Open(string connectionString)
    {
        var settings = Complete(connectionString);
        var source = NpgsqlDataSource.Create(settings.ConnectionString);
        try
        {
            Migrate(source);
            return new PostgresDatabase(source, settings);
        }
        catch (Exception failure)
        {
            source.Dispose();
            if (failure is DbException or System.Net.Sockets.SocketException)
            {
                throw new StorageException(
                    $"PostgreSQL cannot be used ({failure.Message.TrimEnd('.')}). "
                    + "Check --postgres, and that the server is up and the database exists.",
                    failure);
            }

            throw;
        }
    }

    protected override async Task<List<T>> ReadAsync<T>(Statement query, Func<DbDataReader, T> read)
    {
        await using var command = _source.CreateCommand(query.Text);
        Bind(command.Parameters, query.Arguments);
        await using var rows = await command.ExecuteReaderAsync().ConfigureAwait(false);
        var found = new List<T>();
        while (await rows.ReadAsync().ConfigureAwait(false))
        {
            found.Add(read(rows));
        }

        return found;
    }

    protected override void Commit(IReadOnlyList<PendingWrite> writes)
    {
        using var connection = _writing.OpenConnection();
        using var transaction = connection.BeginTransaction();
        using var batch = new NpgsqlBatch(connection, transaction);
        foreach (var statement in writes.SelectMany(write => write.Statements))
        {
            var command = new NpgsqlBatchCommand(statement.Text);
            Bind(command.Parameters, statement.Arguments);
            batch.BatchCommands.Add(command);
        }

        try
        {
            batch.ExecuteNonQuery();
        }
        catch (PostgresException failure) when (failure.SqlState == PostgresErrorCodes.UniqueViolation)
        {
            throw new WriteConflictException();
        }

        var next = 0;
        foreach (var write in writes)
        {
            write.Count(_ => batch.BatchCommands[next++].RecordsAffected);
        }

        transaction.Commit();
    }

    protected override Blame? BlameFor(Exception failure) => failure switch
    {
        PostgresException refusal => refusal.SqlState[..2] switch
        {
            // The classes of SQLSTATE, line by line: bad data and a limit passed; a deadlock;
            // a constraint, bad SQL, a missing right and a trigger's refusal.
            "22" or "54" => Blame.Value,
            "40" => Blame.Contention,
            "0A" or "21" or "23" or "42" or "44" or "P0" => Blame.Statement,
            _ => Blame.Outage,
        },
        DbException or IOException or TimeoutException or System.Net.Sockets.SocketException => Blame.Outage,
        _ => null,
    };

    protected override void Close()
    {
        _writing.Dispose();
        _source.Dispose();
    }

    /// <summary>A connection string or URI, with our defaults for what it leaves out.</summary>
    internal static NpgsqlConnectionStringBuilder Complete(string connectionString)
    {
        try
        {
            var settings = PostgresUri.IsOne(connectionString)
                ? PostgresUri.Parse(connectionString)
                : new NpgsqlConnectionStringBuilder(connectionString);
            settings.Options = $"{SessionOptions} {settings.Options}".TrimEnd();
            foreach (var (name, value) in DefaultSettings)
            {
                if (!settings.ShouldSerialize(name))
                {
                    settings[name] = value;
                }
            }

            return string.IsNullOrEmpty(settings.Host) ? throw new ArgumentException("No host is named.") : settings;
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The cause may quote the string, password and all.
            throw new StorageException(
                "--postgres is not a connection string. It looks like \"Host=localhost;Database=emg;Username=emg;Password=...\", "
                + "or postgresql://emg:PASSWORD@localhost/emg.");
        }
    }

    private static void Migrate(NpgsqlDataSource source)
    {
        using var connection = source.OpenConnection();
        using var transaction = connection.BeginTransaction();
        using var turn = new NpgsqlCommand(
            "SET LOCAL lock_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = '60s'; "
            + $"SELECT pg_advisory_xact_lock({MigrationLock})",
            connection,
            transaction);
        turn.CommandTimeout = 0;
        turn.ExecuteNonQuery();
        Migrations.Apply(transaction, Migrations.Records, Migrations.Grains, Migrations.Postgres);
        transaction.Commit();
    }

    private static void Bind(NpgsqlParameterCollection parameters, object?[] arguments)
    {
        foreach (var argument in arguments)
        {
            parameters.Add(new NpgsqlParameter { Value = argument ?? DBNull.Value });
        }
    }
}
