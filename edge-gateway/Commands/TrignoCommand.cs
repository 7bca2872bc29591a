using System.CommandLine;
using EmgCluster.Gateway.Sources;
using EmgCluster.Gateway.Sources.Live;
using EmgCluster.Gateway.Sources.Trigno;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Commands;

internal sealed class TrignoCommand : SourceCommand
{
    private readonly Option<string?> _host = Flag.Text(
        "--host",
        "HOST",
        "The machine that runs the Trigno Control Utility. [default: 127.0.0.1]");
    private readonly Option<string?> _commandPort = Flag.Text("--command-port", "N", "Its command port. [default: 50040]");
    private readonly Option<string?> _dataPort = Flag.Text("--data-port", "N", "Its EMG port. [default: 50043]");
    private readonly Option<string?> _rate = Flag.Text(
        "--rate",
        "HZ",
        "Samples a second. [default: as the utility states, checked against the clock]");
    private readonly Option<string[]> _channels = Flag.Repeated(
        "--channel",
        "N[=NAME]",
        "A sensor to publish, and its name; for one of several channels, names with commas. "
        + "Repeat it for more. [default: those that are paired]");

    public TrignoCommand()
        : base("trigno", "Publish a Delsys Trigno system, through the Trigno Control Utility.") =>
        Array.ForEach<Option>([_host, _commandPort, _dataPort, _rate, _channels], Options.Add);

    protected override Source CreateSource(ParseResult parsed, string device)
    {
        var host = parsed.GetValue(_host) ?? "127.0.0.1";
        return new TrignoSource(
            Uri.CheckHostName(host) == UriHostNameType.Unknown
                ? throw Flag.Refusal(_host, host, "a host name or an IP address, with no port")
                : host,
            parsed.Whole(_commandPort, 1, ushort.MaxValue) ?? 50040,
            parsed.Whole(_dataPort, 1, ushort.MaxValue) ?? 50043,
            ChannelChoice.Parse(parsed.GetValue(_channels) ?? [], TrignoSensors.Slots),
            parsed.Number(_rate, Limits.MinRateHz, Limits.MaxRateHz));
    }
}
