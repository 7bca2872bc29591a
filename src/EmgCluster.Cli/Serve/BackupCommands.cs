using System.CommandLine;
using EmgCluster.Cli.Shell;
using EmgCluster.Server;
using EmgCluster.Storage.Databases;

namespace EmgCluster.Cli.Serve;

/// <summary>Backup and restore for SQLite. PostgreSQL has tools of its own.</summary>
internal static class BackupCommands
{
    public static Command Backup() =>
        Create("backup", "Copy a data folder's database to one new file. The server may be running.", (file, folder) =>
        {
            SqliteBackup.Save(new DataFolder(folder), file);
            Terminal.Warn($"Saved {folder} to {file}.");
        });

    public static Command Restore() => Create("restore", "Fill a new data folder from a backup.", (file, folder) =>
    {
        SqliteBackup.Restore(file, new DataFolder(folder));
        Terminal.Warn($"Restored {file} to {folder}.");
    });

    private static Command Create(string name, string description, Action<string, string> run)
    {
        var file = new Argument<string>("FILE") { Description = "The backup." };
        var data = new Option<string>("--data")
        {
            HelpName = "DIR",
            Description = "The server's data folder.",
            DefaultValueFactory = _ => ServerOptions.DefaultData,
        };
        var command = new Command(name, description) { file, data };
        command.SetAction((parsed, stop) =>
            ServerFaults.Explained(() => Task.Run(() => run(parsed.GetRequiredValue(file), parsed.GetRequiredValue(data)), stop)));
        return command;
    }
}
