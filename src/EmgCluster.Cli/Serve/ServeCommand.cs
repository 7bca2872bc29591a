using System.CommandLine;
using EmgCluster.Cli.Shell;
using EmgCluster.Server;
using EmgCluster.Server.Hosting;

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
        var options = server.Options;
        Terminal.Warn(Ports.Exposures(options));

        Console.WriteLine($"Dashboard: {server.Url}");
        var broker = $"{(options.Tls.Mqtt is null ? "mqtt" : "mqtts")}://{new System.Net.IPEndPoint(options.MqttAddress, server.MqttPort)}";
        Console.WriteLine(options.Bridge is { KeepsOwnBroker: false } bridge ? $"Gateways: {bridge}" : $"Gateways: {broker}");
        Console.WriteLine($"Orleans clients: {new System.Net.IPEndPoint(options.Address, server.SiloPort + 1)}");
    }

    private Task Run(ParseResult parsed, CancellationToken stop) =>
        ServerLoop.RunAsync(_bridge.Read(parsed, _flags.Read(parsed, new ServerOptions())), Announce, Terminal.Warn, stop);
}
