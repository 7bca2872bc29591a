using System.CommandLine;
using System.Net;
using EmgCluster.Cli.Access;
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
        if (options.Tls.Mqtt is not null)
        {
            throw new UsageException("The demo's simulated beds use no TLS. Add --mqtt-plain.");
        }

        var scratch = _flags.Store.IsGiven(parsed) ? null : Directory.CreateTempSubdirectory("emg-demo-");
        try
        {
            await using var server = await EmgServer.StartAsync(options with { Data = scratch?.FullName ?? options.Data }, stop);
            ServeCommand.Announce(server);
            await using var tokens = new DemoTokens(server);
            if (await tokens.ForAdmin() is { } token)
            {
                Console.WriteLine($"Sign in with: {token}");
            }

            var ward = new List<DevicePlan>();
            foreach (var id in Enumerable.Range(1, beds).Select(bed => FormattableString.Invariant($"bed-{bed}")))
            {
                ward.Add(new DevicePlan(id, new SimulatedSource(new SimulatedFeed(SimulatedSource.Person(SimulatedSource.SeedOf(id), channels, 1000, seconds))), await tokens.ForDevice(id)));
            }

            var broker = options.MqttAddress.Equals(IPAddress.Any) ? IPAddress.Loopback : options.MqttAddress.Equals(IPAddress.IPv6Any) ? IPAddress.IPv6Loopback : options.MqttAddress;
            await GatewayRun.RunAsync(new GatewayOptions { Brokers = [new BrokerAddress(broker.ToString(), server.MqttPort)] }, [.. ward], stop);
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }
}
