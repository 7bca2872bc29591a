using System.CommandLine;

namespace EmgCluster.Gateway.Commands;

internal sealed class RunCommand : Command
{
    public RunCommand()
        : base("run", "Publish several devices, as a JSON file describes them.")
    {
        var path = new Argument<string>("CONFIG") { Description = "The brokers, the spool, and each device with its source's flags." };
        Arguments.Add(path);
        SetAction((parsed, stop) => GatewayCommand.ExitCodeOf(async () =>
        {
            using var config = GatewayConfig.Load(parsed.GetRequiredValue(path));
            await GatewayRun.RunAsync(config.Options, config.Plans, stop);
        }));
    }
}
