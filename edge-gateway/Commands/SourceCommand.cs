using System.CommandLine;
using EmgCluster.Gateway.Brokers;
using EmgCluster.Gateway.Sources;

namespace EmgCluster.Gateway.Commands;

/// <summary>A command that publishes one source as one device. It has the flags that all such commands share.</summary>
internal abstract class SourceCommand : Command
{
    private const int Megabyte = 1 << 20;

    private readonly Option<string[]> _brokers = Flag.Repeated(
        "--broker",
        "URL",
        "mqtt://HOST:PORT, or mqtts:// for TLS. Repeat it for brokers to fall back on. [default: mqtt://127.0.0.1:1883]");
    private readonly Option<string?> _device = Flag.Text(
        "--device",
        "ID",
        "The name under which the cluster knows this device. Needed unless --enrolment gives it.");
    private readonly Option<string?> _enrolment = Flag.Text(
        "--enrolment",
        "FILE",
        "The file from 'enrol'. It gives --device, --token, --broker and --ca, where those are left out.");
    private readonly Option<string?> _token = Flag.Text(
        "--token",
        "TOKEN",
        "The device's token, for a cluster with access control. EMG_TOKEN keeps it out of the process list.");
    private readonly Option<string?> _tokenFile = Flag.Text("--token-file", "FILE", "A file that holds the token.");
    private readonly Option<string?> _authorities = Flag.Text(
        "--ca",
        "FILE",
        "The certificate of the authority that signed the brokers', if the system does not trust it.");
    private readonly Option<string?> _spool = Flag.Text(
        "--spool",
        "DIR",
        "Where samples wait until they are acknowledged. [default: temporary for replay and simulate, else in the user's data folder]");
    private readonly Option<string?> _spoolLimit = Flag.Text(
        "--spool-limit",
        "MB",
        "The most that the device's spool holds. [default: 1024]");

    protected SourceCommand(string name, string description)
        : base(name, description)
    {
        Array.ForEach<Option>([_brokers, _device, _enrolment, _token, _tokenFile, _authorities, _spool, _spoolLimit], Options.Add);
        SetAction((parsed, stop) => GatewayCommand.ExitCodeOf(async () =>
        {
            var options = ReadOptions(parsed);
            var plan = ReadPlan(parsed);
            using var source = plan.Source;
            await GatewayRun.RunAsync(WithSpoolFor([plan], options), [plan], stop);
        }));
    }

    /// <summary>Gives a lasting spool to samples that cannot be had again, if the user chose none.</summary>
    public static GatewayOptions WithSpoolFor(IEnumerable<DevicePlan> plans, GatewayOptions options)
    {
        if (options.SpoolFolder is not null || !plans.Any(plan => plan.Source.IsLive))
        {
            return options;
        }

        var data = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        return options with { SpoolFolder = Path.Combine(data, "emgcluster", "spool") };
    }

    public GatewayOptions ReadOptions(ParseResult parsed)
    {
        var enrolment = Enrolment.Load(parsed.GetValue(_enrolment));
        var addresses = parsed.GetValue(_brokers) is { Length: > 0 } given ? given : [enrolment?.Broker ?? "mqtt://127.0.0.1"];
        var brokers = addresses.Select(BrokerAddress.Parse).Distinct().ToList();
        var authorities = parsed.GetValue(_authorities) ?? (brokers.Exists(broker => broker.UsesTls) ? enrolment?.Ca : null);
        if (authorities is not null && !brokers.Exists(broker => broker.UsesTls))
        {
            throw GatewayException.BadInput("--ca has no effect on mqtt://, which is not encrypted. Give the broker as mqtts://HOST:PORT.");
        }

        return new GatewayOptions
        {
            Brokers = brokers,
            Authorities = authorities is null ? null : BrokerTrust.LoadAuthorities(authorities),
            SpoolFolder = parsed.GetValue(_spool) is "" ? throw Flag.Refusal(_spool, "", "a folder") : parsed.GetValue(_spool),
            SpoolLimitBytes = (long?)parsed.Whole(_spoolLimit, 1, 1_000_000) * Megabyte ?? GatewayOptions.DefaultSpoolLimitBytes,
            Observer = new ConsoleObserver(),
        };
    }

    public DevicePlan ReadPlan(ParseResult parsed)
    {
        var enrolment = Enrolment.Load(parsed.GetValue(_enrolment));
        var device = parsed.GetValue(_device)
            ?? enrolment?.Device
            ?? throw GatewayException.BadInput("Option '--device' is required, unless --enrolment gives it.");
        var given = parsed.GetValue(_token)
            ?? Flag.FileText(parsed.GetValue(_tokenFile), "token file")
            ?? enrolment?.Token
            ?? Environment.GetEnvironmentVariable("EMG_TOKEN");
        var token = string.IsNullOrWhiteSpace(given) ? null : given.Trim();
        return new DevicePlan(device, CreateSource(parsed, device), token);
    }

    protected abstract Source CreateSource(ParseResult parsed, string device);
}
