using System.CommandLine;
using EmgCluster.Cli.Access;
using EmgCluster.Cli.Shell;
using EmgCluster.Server;
using EmgCluster.Server.Space;

namespace EmgCluster.Cli.Serve;

/// <summary>The flags of every command that runs a server.</summary>
internal sealed class ServerFlags
{
    private const int LastPort = ushort.MaxValue;

    /// <summary>Orleans clients use the port after the silo's.</summary>
    private const int LastSiloPort = LastPort - 1;

    private const int CenturyDays = 36_500;
    private const int WeekSeconds = 604_800;

    private readonly Option<string?> _urls = new("--urls")
    {
        HelpName = "URL",
        Description = $"Where the dashboard and the API listen; several are parted by ';'. [default: {ServerOptions.DefaultUrl}]",
    };
    private readonly Option<double?> _mqttPort = NumberOption.Create(
        "--mqtt-port",
        "N",
        "The port for gateways. 0 is any free one. "
        + $"[default: {ServerOptions.DefaultMqttPort}, or {ServerOptions.DefaultMqttTlsPort} with TLS]");
    private readonly Option<double?> _siloPort = NumberOption.Create(
        "--silo-port",
        "N",
        $"The port for other silos. Orleans clients use the next. [default: {ServerOptions.DefaultSiloPort} if it is free]");
    private readonly Option<double?> _silence = NumberOption.Create(
        "--close-after",
        "SECONDS",
        "Close an automatic session when its device has been silent this long. [default: 300]");
    private readonly Option<double?> _keepSamples = NumberOption.Create(
        "--keep-samples",
        "DAYS",
        "Remove a session's raw samples this long after it closed. Its results stay. [default: keep them]");
    private readonly Option<double?> _advertisedPort = NumberOption.Create(
        "--silo-advertised-port", "N",
        "The port that other silos are told, if a NAT or a proxy forwards it to --silo-port. [default: --silo-port]");

    private readonly Option<double?> _keepUnassigned = NumberOption.Create(
        "--keep-unassigned", "DAYS",
        "Remove the raw samples of an automatic session of nobody's this long after it closed, and end one that has been open for a day. "
        + "[default: as --keep-samples]");

    private readonly Option<double?> _capacity = NumberOption.Create(
        "--database-capacity", "GB",
        "How large the database can grow, for the days left in Set-up. It limits nothing. [default: what SQLite's disk has free]");

    private readonly AccessFlags _access;
    private readonly LimitFlags _limits;

    public ServerFlags(Command command)
    {
        Store = new StoreOptions(command);
        Array.ForEach<Option>([_urls, _mqttPort, _siloPort, _advertisedPort, _silence, _keepSamples], command.Options.Add);
        Array.ForEach<Option>([_keepUnassigned, _capacity], command.Options.Add);
        _access = new AccessFlags(command);
        _limits = new LimitFlags(command);
    }

    public StoreOptions Store { get; }

    public ServerOptions Read(ParseResult parsed, ServerOptions basis) =>
        ReadOwn(parsed, _limits.Read(parsed, _access.Read(parsed, basis)));

    private static int UsualMqttPort(ServerOptions basis) =>
        basis is { MqttPort: ServerOptions.DefaultMqttPort, Tls.Mqtt: not null } ? ServerOptions.DefaultMqttTlsPort : basis.MqttPort;

    private SpaceOptions ReadSpace(ParseResult parsed, SpaceOptions basis) => basis with
    {
        KeepUnassigned = parsed.Within(_keepUnassigned, 0, CenturyDays) is { } days ? TimeSpan.FromDays(days) : basis.KeepUnassigned,
        CapacityBytes = (long?)(parsed.Within(_capacity, 0.001, 1_000_000) * 1e9) ?? basis.CapacityBytes,
    };

    private ServerOptions ReadOwn(ParseResult parsed, ServerOptions basis) =>
        basis with
        {
            Data = Store.IsGiven(parsed) ? Store.Data(parsed) : basis.Data,
            Postgres = Store.Postgres(parsed),
            Urls = parsed.GetValue(_urls)?.Split(';', StringSplitOptions.TrimEntries) ?? basis.Urls,
            MqttPort = parsed.Whole(_mqttPort, 0, LastPort) ?? UsualMqttPort(basis),
            SiloPort = parsed.Whole(_siloPort, 0, LastSiloPort),
            AdvertisedSiloPort = parsed.Whole(_advertisedPort, 1, LastSiloPort),
            KeepSamples = parsed.Within(_keepSamples, 0, CenturyDays) is { } days ? TimeSpan.FromDays(days) : basis.KeepSamples,
            Limits = basis.Limits with { Space = ReadSpace(parsed, basis.Limits.Space) },
            Grains = parsed.Within(_silence, 1, WeekSeconds) is { } seconds
                ? basis.Grains with { Silence = TimeSpan.FromSeconds(seconds) }
                : basis.Grains,
        };
}
