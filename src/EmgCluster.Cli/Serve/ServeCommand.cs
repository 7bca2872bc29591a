using System.CommandLine;
using EmgCluster.Cli.Shell;
using EmgCluster.Server;

namespace EmgCluster.Cli.Serve;

internal sealed class ServeCommand : Command
{
    private readonly ServerFlags _flags;
    private readonly BridgeFlags _bridge;

    public ServeCommand()
        : base("serve", "Run one silo: the MQTT broker, the analysis, the API and the dashboard.")
    {
        _flags = new ServerFlags(this);
        _bridge = new BridgeFlags(this);
        SetAction((parsed, stop) => ServerFaults.Explained(() => Run(parsed, stop)));
    }

    public static void Announce(EmgServer server)
    {
        var address = server.Options.Address;
        Console.WriteLine($"Dashboard: {server.Url}");
        Console.WriteLine(server.Options.Bridge is { KeepsOwnBroker: false } bridge ? $"Gateways: {bridge}" : $"Gateways: mqtt://{new System.Net.IPEndPoint(address, server.MqttPort)}");
        Console.WriteLine($"Orleans clients: {new System.Net.IPEndPoint(address, server.SiloPort + 1)}");
    }

    private Task Run(ParseResult parsed, CancellationToken stop) => ServerLoop.RunAsync(_bridge.Read(parsed, _flags.Read(parsed, new ServerOptions())), Announce, Terminal.Warn, stop);
}
