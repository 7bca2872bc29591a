using System.CommandLine;
using EmgCluster.Gateway.Sources;
using EmgCluster.Gateway.Sources.Live;
using EmgCluster.Gateway.Sources.Text;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Commands;

/// <summary>A command whose source is lines of numbers.</summary>
internal abstract class TextCommand : SourceCommand
{
    private readonly Option<string?> _rate;
    private readonly Option<string?> _unit = Flag.Text("--unit", "UNIT", "The unit of the numbers, such as uV. [default: unknown]");
    private readonly Option<string[]> _channels = Flag.Repeated(
        "--channel",
        "N[=NAME]",
        "A column to publish, and its name. Repeat it for more. [default: all but a time column]");

    protected TextCommand(string name, string description, Option<string?> rate)
        : base(name, description)
    {
        _rate = rate;
        Array.ForEach<Option>([_rate, _unit, _channels], Options.Add);
    }

    protected sealed override Source CreateSource(ParseResult parsed, string device) => CreateSource(
        parsed,
        parsed.Number(_rate, Limits.MinRateHz, Limits.MaxRateHz),
        parsed.GetValue(_unit),
        ChannelChoice.Parse(parsed.GetValue(_channels) ?? [], Limits.MaxChannels));

    protected abstract Source CreateSource(ParseResult parsed, double? rate, string? unit, ChannelChoice[] choices);
}

internal sealed class SerialCommand : TextCommand
{
    private readonly PortFlag _port = new();
    private readonly Option<string?> _baud = Flag.Text("--baud", "N", "The port's speed. [default: 115200]");

    public SerialCommand()
        : base(
            "serial",
            "Publish a board that prints a line of numbers for each sample.",
            Flag.Text("--rate", "HZ", "Samples a second. [default: measured]")) =>
        Array.ForEach<Option>([_port, _baud], Options.Add);

    protected override Source CreateSource(ParseResult parsed, double? rate, string? unit, ChannelChoice[] choices) =>
        new SerialSource(_port.Read(parsed), parsed.Whole(_baud, 300, 12_000_000) ?? 115_200, rate, unit, choices);
}

internal sealed class StdinCommand()
    : TextCommand(
        "stdin",
        "Publish lines of numbers from another program, and exit once they are acknowledged.",
        Flag.Text("--rate", "HZ", "Samples a second.", required: true))
{
    protected override Source CreateSource(ParseResult parsed, double? rate, string? unit, ChannelChoice[] choices) =>
        new StdinSource(Console.OpenStandardInput, rate.GetValueOrDefault(), unit, choices);
}
