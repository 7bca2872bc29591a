using System.Data.Common;
using System.Globalization;

namespace EmgCluster.Storage.Schema;

/// <summary>
/// Brings a database up to date with the scripts beside this file, named <c>part.NNNN.sql</c>. A released script never changes:
/// a change to the schema is a script with the part's next number.
/// </summary>
internal static class Migrations
{
    public const string Records = "records";
    public const string Grains = "grains";
    public const string Postgres = "postgres";

    /// <summary>Applies what is missing, all or nothing. The caller holds a lock that keeps other migrators out until it commits.</summary>
    /// <exception cref="StorageException">A newer release has written the database.</exception>
    public static void Apply(DbTransaction transaction, params string[] parts)
    {
        Execute(transaction, "CREATE TABLE IF NOT EXISTS schema_versions (part TEXT PRIMARY KEY, version INTEGER NOT NULL)");
        var found = ReadVersions(transaction);
        foreach (var part in parts)
        {
            for (var version = found.GetValueOrDefault(part) + 1; Script(part, version) is { } script; version++)
            {
                Execute(transaction, script);
                Execute(
                    transaction,
                    FormattableString.Invariant($"INSERT INTO schema_versions VALUES ('{part}', {version}) ")
                    + "ON CONFLICT (part) DO UPDATE SET version = excluded.version");
            }
        }
    }

    /// <exception cref="StorageException">A newer release has written the database.</exception>
    public static Dictionary<string, int> ReadVersions(DbTransaction transaction)
    {
        using var command = Command(transaction, "SELECT part, version FROM schema_versions");
        using var rows = command.ExecuteReader();
        var found = new Dictionary<string, int>();
        while (rows.Read())
        {
            var part = rows.GetString(0);
            var version = rows.GetInt32(1);
            found[part] = Script(part, version) is not null
                ? version
                : throw new StorageException(
                    $"The database was written by a newer EmgCluster (its '{part}' schema is at version {version}), "
                    + "and was left untouched. Upgrade this installation.");
        }

        return found;
    }

    private static string? Script(string part, int version)
    {
        if (typeof(Migrations).Assembly.GetManifestResourceStream($"{part}.{version.ToString("D4", CultureInfo.InvariantCulture)}.sql")
            is not { } stream)
        {
            return null;
        }

        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    private static void Execute(DbTransaction transaction, string sql)
    {
        using var command = Command(transaction, sql);
        command.ExecuteNonQuery();
    }

    private static DbCommand Command(DbTransaction transaction, string sql)
    {
        var command = transaction.Connection!.CreateCommand();
        command.Transaction = transaction;
        command.CommandText = sql;
        return command;
    }
}
