using System.CommandLine;
using EmgCluster.Analysis;
using EmgCluster.Cli.Shell;
using EmgCluster.Cli.Studies;
using EmgCluster.Reports.Events;
using EmgCluster.Reports.Lab;

namespace EmgCluster.Cli.Lab;

/// <summary>The flags that say what a recording is cut into cycles by.</summary>
/// <param name="sideHelp">What <c>--side</c> does for the command.</param>
internal sealed class CycleSourceOptions(string sideHelp)
{
    private readonly Option<string[]> _event = InputOptions.Texts(
        "--event", "LABEL", "The event that starts each cycle: a label, pattern or list. Default: each leg's foot strikes.");

    private readonly Option<string[]> _offEvent = InputOptions.Texts("--off-event", "LABEL", "With --event: the one that ends stance.");
    private readonly Option<string> _from = InputOptions.Text("--from", "CHANNEL", "Cut all channels at the onsets of this one.");
    private readonly Option<string> _side = InputOptions.Text("--side", "left|right", sideHelp);

    public Option[] Options => [_event, _offEvent, _from, _side];

    /// <param name="other">A flag of the command's that also says how to cut, if it was given.</param>
    public CycleSource Read(ParseResult parsed, string? other)
    {
        var source = new CycleSource
        {
            Events = parsed.GetValue(_event) ?? [],
            OffEvents = parsed.GetValue(_offEvent) ?? [],
            From = parsed.GetValue(_from),
            Side = parsed.GetValue(_side) is { } side ? EnumNames.Parse<Side>("--side", side) : null,
        };
        string?[] given = [source.Events.Count > 0 ? _event.Name : null, source.From is null ? null : _from.Name, other];
        if (given.OfType<string>().ToList() is { Count: > 1 } ways)
        {
            throw new UsageException($"{string.Join(" and ", ways)} each say what a cycle is. Give one.");
        }

        if (source is { Events.Count: 0, OffEvents.Count: > 0 })
        {
            throw new UsageException("--off-event ends the stance of the cycles that --event starts. Give both.");
        }

        return source;
    }
}
