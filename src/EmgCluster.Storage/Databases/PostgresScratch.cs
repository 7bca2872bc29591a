using System.Data.Common;
using System.Security.Cryptography;
using Npgsql;

namespace EmgCluster.Storage.Databases;

/// <summary>
/// A schema that is dropped on disposal. Silos that use it form a cluster of their own, beside any that the database already has.
/// </summary>
internal sealed class PostgresScratch : IDisposable
{
    private readonly string _schema = $"emg_scratch_{RandomNumberGenerator.GetHexString(8, lowercase: true)}";

    private PostgresScratch(NpgsqlConnectionStringBuilder settings)
    {
        settings.SearchPath = _schema;
        settings.Options = null;
        ConnectionString = settings.ConnectionString;
    }

    public string ConnectionString { get; }

    /// <exception cref="StorageException">The connection string is wrong, or the schema cannot be made.</exception>
    public static PostgresScratch Make(string connectionString)
    {
        var scratch = new PostgresScratch(PostgresDatabase.Complete(connectionString));
        scratch.Run($"CREATE SCHEMA {scratch._schema}");
        return scratch;
    }

    public void Dispose() => Run($"DROP SCHEMA {_schema} CASCADE");

    private void Run(string sql)
    {
        try
        {
            using var source = NpgsqlDataSource.Create(ConnectionString);
            using var command = source.CreateCommand(sql);
            command.ExecuteNonQuery();
        }
        catch (Exception failure) when (failure is DbException or System.Net.Sockets.SocketException)
        {
            throw new StorageException(
                $"PostgreSQL failed to {sql} ({failure.Message.TrimEnd('.')}). Check --postgres, and that its user may make a schema.",
                failure);
        }
    }
}
