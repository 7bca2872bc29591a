using System.CommandLine;
using EmgCluster.Cli.Shell;
using EmgCluster.Server;

namespace EmgCluster.Cli.Serve;

internal sealed class ServeCommand : Command
{
    private readonly ServerFlags _flags;

    public ServeCommand()
        : base("serve", "Run one silo: the MQTT broker, the analysis, the API and the dashboard.")
    {
        _flags = new ServerFlags(this);
        SetAction((parsed, stop) => ServerFaults.Explained(() => Run(parsed, stop)));
    }

    public static void Announce(EmgServer server)
    {
        var address = server.Options.Address;
        Console.WriteLine($"Dashboard: {server.Url}");
        Console.WriteLine($"Gateways: mqtt://{new System.Net.IPEndPoint(address, server.MqttPort)}");
        Console.WriteLine($"Orleans clients: {new System.Net.IPEndPoint(address, server.SiloPort + 1)}");
    }

    private Task Run(ParseResult parsed, CancellationToken stop) => ServerLoop.RunAsync(_flags.Read(parsed, new ServerOptions()), Announce, Terminal.Warn, stop);
}
