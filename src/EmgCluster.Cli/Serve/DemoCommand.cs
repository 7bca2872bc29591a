using System.CommandLine;
using System.Net;
using EmgCluster.Cli.Access;
using EmgCluster.Cli.Demo;
using EmgCluster.Cli.Shell;
using EmgCluster.Gateway;
using EmgCluster.Gateway.Brokers;
using EmgCluster.Gateway.Sources;
using EmgCluster.Recordings.Simulation;
using EmgCluster.Server;

namespace EmgCluster.Cli.Serve;

internal sealed class DemoCommand : Command
{
    private readonly ServerFlags _flags;
    private readonly Option<double?> _beds = NumberOption.Create(
        "--beds",
        "N",
        "How many beds, of which the last is left free. [default: 8]");
    private readonly Option<double?> _channels = NumberOption.Create(
        "--channels",
        "N",
        "How many channels each bed's device has. [default: as its treatment needs]");
    private readonly Option<double?> _seconds = NumberOption.Create("--seconds", "S", "Stop after this long. [default: until stopped]");

    private readonly Option<string[]> _staffOf = new("--staff-of")
    {
        HelpName = "URL",
        Description =
            "Run no server and no devices: only set up the ward and run its sessions, on a server of this machine. "
            + "Repeat it for each silo.",
    };

    public DemoCommand()
        : base("demo", "Run a server and a simulated ward in one process. Nothing is kept, unless --data or --postgres is given.")
    {
        Array.ForEach<Option>([_beds, _channels, _seconds, _staffOf], Options.Add);
        _flags = new ServerFlags(this);
        SetAction((parsed, stop) => ServerFaults.Explained(() => Run(parsed, stop)));
    }

    private async Task Run(ParseResult parsed, CancellationToken stop)
    {
        var beds = DemoCast.Beds(parsed.Whole(_beds, 1, 1000) ?? DemoCast.UsualBeds, parsed.Whole(_channels, 1, 64));
        var length = parsed.Within(_seconds, 0.1, 31_000_000) is { } seconds ? TimeSpan.FromSeconds(seconds) : TimeSpan.MaxValue;
        if (parsed.GetValue(_staffOf) is { Length: > 0 } silos)
        {
            using var api = new DemoApi([.. silos.Select(LocalSilo)], token: null);
            var staff = await DemoStaff.OpenWardAsync(api, beds, stop);
            await Until(staff.WorkAsync, over => Pass(length, over), stop);
            return;
        }

        var options = _flags.Read(parsed, new ServerOptions { MqttPort = 0, LogsWarningsOnly = true });
        if (options.Tls.Mqtt is not null)
        {
            throw new UsageException("The demo's simulated beds use no TLS. Add --mqtt-plain.");
        }

        var scratch = _flags.Store.IsGiven(parsed) ? null : Directory.CreateTempSubdirectory("emg-demo-");
        try
        {
            await using var server = await EmgServer.StartAsync(options with { Data = scratch?.FullName ?? options.Data }, stop);
            await RunWard(server, beds, length, stop);
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }

    private static async Task RunWard(EmgServer server, List<DemoBed> beds, TimeSpan length, CancellationToken stop)
    {
        await using var tokens = new DemoTokens(server);
        var token = await tokens.ForAdmin();
        var url = new UriBuilder(server.Url)
        {
            Host = IPAddress.TryParse(server.Url.Host, out var host) ? Reachable(host).ToString() : server.Url.Host,
        };
        using var api = new DemoApi([url.Uri], token, server.Options.Tls.Public?.Leaf);
        var staff = await DemoStaff.OpenWardAsync(api, beds, stop);
        ServeCommand.Announce(server);
        if (token is not null)
        {
            Console.WriteLine($"Sign in with: {token}");
        }

        var devices = new List<DevicePlan>();
        foreach (var bed in beds)
        {
            var patient = new SimulatedPatient(
                [.. bed.Muscles.Select((muscle, i) => PastVisits.MuscleOf(muscle, i))],
                seed: SimulatedSource.SeedOf(bed.Id));
            devices.Add(new DevicePlan(bed.Id, new PatientSource(patient), await tokens.ForDevice(bed.Id)));
        }

        var broker = new BrokerAddress(Reachable(server.Options.MqttAddress).ToString(), server.MqttPort);
        Task Stream(CancellationToken over) => GatewayRun.RunAsync(new GatewayOptions { Brokers = [broker] }, devices, over);

        // The devices stop before the staff end the sessions, so that no sample is left over for a session of its own.
        await Until(staff.WorkAsync, over => Until(Stream, inner => Pass(length, inner), over), stop);
    }

    /// <summary>
    /// Runs <paramref name="work"/> until <paramref name="span"/> is over, which <paramref name="stop"/> or the work's own end cuts short.
    /// </summary>
    private static async Task Until(Func<CancellationToken, Task> work, Func<CancellationToken, Task> span, CancellationToken stop)
    {
        using var endSpan = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var endWork = new CancellationTokenSource();
        var working = work(endWork.Token);
        var passing = span(endSpan.Token);
        await Task.WhenAny(working, passing);
        await endSpan.CancelAsync();
        await passing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await endWork.CancelAsync();
        await Task.WhenAll(working, passing);
    }

    /// <summary>Waits a day at a time, since a run may be longer than one timer can wait.</summary>
    private static async Task Pass(TimeSpan length, CancellationToken stop)
    {
        var day = TimeSpan.FromDays(1);
        for (var left = length; left > TimeSpan.Zero && !stop.IsCancellationRequested; left -= day)
        {
            await Task.Delay(left < day ? left : day, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static IPAddress Reachable(IPAddress listening) =>
        listening.Equals(IPAddress.Any) ? IPAddress.Loopback : listening.Equals(IPAddress.IPv6Any) ? IPAddress.IPv6Loopback : listening;

    /// <summary>Made-up people must not reach a ward's own server by a slip of the hand.</summary>
    private static Uri LocalSilo(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http", IsLoopback: true }
            ? url
            : throw new UsageException(
                "--staff-of takes a server on this machine that has no access control, such as http://127.0.0.1:5080.");
}
