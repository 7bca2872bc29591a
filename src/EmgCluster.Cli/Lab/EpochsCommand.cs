using System.CommandLine;
using EmgCluster.Analysis.Lab;
using EmgCluster.Cli.Shell;
using EmgCluster.Cli.Studies;
using EmgCluster.Reports.Lab;
using EmgCluster.Reports.Plots;

namespace EmgCluster.Cli.Lab;

/// <summary><c>emg epochs</c>: each muscle's response to each event.</summary>
internal sealed class EpochsCommand : LabCommand<EpochsReport>
{
    /// <summary>A longer list would scroll the summary away.</summary>
    private const int MostListed = 200;

    private static readonly EpochSettings Defaults = new();

    private readonly Option<string[]> _event =
        InputOptions.Texts("--event", "LABEL", "The event that starts each epoch: a label, pattern or list. Repeats.");
    private readonly Option<string[]> _answer = InputOptions.Texts(
        "--answer", "LABEL", "The event that answers it, such as a button's. It gives the reaction time, and a response starts before it.");

    private readonly Option<double?> _window =
        NumberOption.Create("--window-seconds", "N", "A response starts within this time of its event (1).");
    private readonly Option<double?> _earliest =
        NumberOption.Create("--earliest-seconds", "N", "A burst that starts sooner is no response (0).");
    private readonly Option<double?> _baseline = NumberOption.Create(
        "--baseline-seconds", "N", "The baseline is the quietest 0.2 s within this time before the event (1).");

    private readonly BurstOptions _bursts = new(Defaults.Bursts, "hodges-bui, bonato, solnik (Teager-Kaiser) or integrated-profile");

    public EpochsCommand()
        : base("epochs", "Measure the latency, duration and amplitude of each muscle's response to each event.", new ChainSettings()) =>
        AddFlags([_event, _answer, _window, _earliest, _baseline, .. _bursts.Options], withMarks: true);

    protected override LabJob<EpochsReport> CreateJob(ParseResult parsed, Input input, TrialRecipe recipe)
    {
        var search = new EpochSettings
        {
            WindowSeconds = parsed.GetValue(_window) ?? Defaults.WindowSeconds,
            EarliestSeconds = parsed.GetValue(_earliest) ?? Defaults.EarliestSeconds,
            BaselineSeconds = parsed.GetValue(_baseline) ?? Defaults.BaselineSeconds,
            Bursts = _bursts.Read(parsed),
        };
        search.Validate();
        return new EpochsJob(
            recipe,
            new EpochsOptions
            {
                Events = parsed.GetValue(_event) ?? [],
                Answers = parsed.GetValue(_answer) ?? [],
                Search = search,
            });
    }

    protected override void Print(TextWriter output, EpochsReport report)
    {
        var fitsScreen = report.Channels.Sum(channel => channel.Epochs.Count) <= MostListed;
        foreach (var channel in fitsScreen ? report.Channels : [])
        {
            var unit = ShownUnit.For(channel.Unit, channel.Epochs.Select(epoch => epoch.PeakAmplitude ?? 0));
            output.WriteLine(Terminal.Safe(channel.Name));
            new PlainTable<(int Index, Epoch Item)>()
                .Number("#", "0", row => row.Index + 1)
                .Text("Event", row => row.Item.Label)
                .Number("At (s)", "0.000", row => row.Item.EventSeconds)
                .Number("Latency (ms)", "0", row => 1000 * row.Item.LatencySeconds)
                .Number("Length (ms)", "0", row => 1000 * row.Item.DurationSeconds)
                .Amplitude(unit.Heading("Peak"), row => unit.Factor * row.Item.PeakAmplitude)
                .Number("Reaction (ms)", "0", row => 1000 * row.Item.ReactionSeconds)
                .Text("Note", row => row.Item.Reason
                    ?? (row.Item.IsPartial ? "partial" : row.Item.PartialResponses.Count > 0 ? "after a partial response" : null))
                .Write(output, [.. channel.Epochs.Index()]);
            output.WriteLine();
        }

        new PlainTable<EpochChannel>()
            .Text("Channel", channel => channel.Name)
            .Number("Epochs", "0", channel => channel.Epochs.Count)
            .Number("Full responses", "0", channel => channel.Full.Count())
            .Number("With a partial", "0", channel => channel.PartialCount)
            .Number("Median latency (ms)", "0", channel => 1000 * channel.MedianLatencySeconds)
            .Write(output, report.Channels);
    }
}
