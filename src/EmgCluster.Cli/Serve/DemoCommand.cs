using System.CommandLine;
using EmgCluster.Cli.Shell;
using EmgCluster.Gateway;
using EmgCluster.Gateway.Brokers;
using EmgCluster.Gateway.Playing;
using EmgCluster.Gateway.Sources;
using EmgCluster.Server;

namespace EmgCluster.Cli.Serve;

internal sealed class DemoCommand : Command
{
    private readonly ServerFlags _flags;
    private readonly Option<double?> _beds = NumberOption.Create("--beds", "N", "How many simulated people. [default: 8]");
    private readonly Option<double?> _channels = NumberOption.Create("--channels", "N", "How many muscles each has. [default: 2]");
    private readonly Option<double?> _seconds = NumberOption.Create("--seconds", "S", "Stop after this long. [default: until stopped]");

    public DemoCommand()
        : base("demo", "Run a server and a simulated ward in one process. Nothing is kept, unless --data or --postgres is given.")
    {
        Array.ForEach<Option>([_beds, _channels, _seconds], Options.Add);
        _flags = new ServerFlags(this);
        SetAction((parsed, stop) => ServerFaults.Explained(() => Run(parsed, stop)));
    }

    private async Task Run(ParseResult parsed, CancellationToken stop)
    {
        var (beds, channels, seconds) = (parsed.Whole(_beds, 1, 1000) ?? 8, parsed.Whole(_channels, 1, 64) ?? 2, parsed.Within(_seconds, 0.1, 31_000_000));
        var options = _flags.Read(parsed, new ServerOptions { MqttPort = 0 });
        var scratch = _flags.Store.IsGiven(parsed) ? null : Directory.CreateTempSubdirectory("emg-demo-");
        try
        {
            await using var server = await EmgServer.StartAsync(options with { Data = scratch?.FullName ?? options.Data }, stop);
            ServeCommand.Announce(server);
            var ward = Enumerable.Range(1, beds).Select(bed => FormattableString.Invariant($"bed-{bed}"))
                .Select(id => new DevicePlan(id, new SimulatedSource(new SimulatedFeed(SimulatedSource.Person(SimulatedSource.SeedOf(id), channels, 1000, seconds)))));
            await GatewayRun.RunAsync(new GatewayOptions { Brokers = [new BrokerAddress(options.Address.ToString(), server.MqttPort)] }, [.. ward], stop);
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }
}
