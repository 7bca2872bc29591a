using System.CommandLine;
using EmgCluster.Cli.Shell;
using EmgCluster.Server;

namespace EmgCluster.Cli.Serve;

/// <summary>The flags that say where the data is.</summary>
internal sealed class StoreOptions
{
    public const string PostgresVariable = "EMG_POSTGRES";

    private readonly Option<string?> _data = new("--data")
    {
        HelpName = "DIR",
        Description = $"The folder for the SQLite database. [default: {ServerOptions.DefaultData}]",
    };
    private readonly Option<string?> _postgres = new("--postgres")
    {
        HelpName = "CONNECTION",
        Description =
            "Use PostgreSQL instead, by a connection string or a postgresql:// URI. Silos given the same database form a cluster. "
            + $"{PostgresVariable} does the same, and keeps the password out of the process list.",
    };

    public StoreOptions(Command command)
    {
        command.Options.Add(_data);
        command.Options.Add(_postgres);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_data) is not null || Postgres(parsed) is not null;

    public string Data(ParseResult parsed)
    {
        var folder = parsed.GetValue(_data) ?? ServerOptions.DefaultData;
        return string.IsNullOrWhiteSpace(folder) ? throw new UsageException("--data needs the name of a folder.") : folder;
    }

    public string? Postgres(ParseResult parsed) =>
        parsed.GetValue(_postgres)
        ?? (Environment.GetEnvironmentVariable(PostgresVariable) is { Length: > 0 } connection ? connection : null);
}
