using System.CommandLine;
using EmgCluster.Cli.Access;
using EmgCluster.Cli.Analyze;
using EmgCluster.Cli.Bench;
using EmgCluster.Cli.Calibrate;
using EmgCluster.Cli.Fatigue;
using EmgCluster.Cli.Inspect;
using EmgCluster.Cli.Lab;
using EmgCluster.Cli.Serve;
using EmgCluster.Cli.Shell;
using EmgCluster.Cli.Studies;
using EmgCluster.Gateway.Commands;

if (args is ["serve", ..])
{
    SiloCollector.Apply();
}

// Building a command must not touch Orleans or ASP.NET: every run builds them all, and `emg analyze` has to start at once.
var root = new RootCommand("Real-time surface-EMG analysis for many people at once.")
{
    new DemoCommand(),
    new ServeCommand(),
    new AnalyzeCommand(),
    new CyclesCommand(),
    new EpochsCommand(),
    new SynergiesCommand(),
    new FeaturesCommand(),
    new ExportCommand(),
    new BidsCommand(),
    new InspectCommand(),
    new CalibrateCommand(),
    new FatigueCommand(),
    new BenchCommand(),
    GatewayCommand.Create(),
    new TokenCommand(),
    BackupCommands.Backup(),
    BackupCommands.Restore(),
};

return await CommandRunner.RunAsync(root, args);
