using EmgCluster.Recordings.Channels;
using EmgCluster.Recordings.Text.Timing;

namespace EmgCluster.Recordings;

/// <summary>What the readers share: the open file, the warnings, and the naming and classifying of channels.</summary>
internal abstract class FileRecording(SourceFile file) : Recording
{
    private readonly List<string> _warnings = [];
    private IReadOnlyList<ChannelInfo> _channels = [];
    private IReadOnlyList<ChannelInfo> _columns = [];
    private ChannelNote[] _notes = [];

    public sealed override string Name => File.Name;

    public sealed override IReadOnlyList<ChannelInfo> Channels => _channels;

    public sealed override IReadOnlyList<string> Warnings => _warnings;

    internal sealed override IReadOnlyList<ChannelInfo> AllColumns => _columns;

    protected SourceFile File { get; } = file;

    internal sealed override ChannelNote NoteOn(int column) => _notes[column];

    /// <param name="warning">Follows the file's name.</param>
    protected internal void Warn(FormattableString warning)
    {
        var text = $"{Name} {FormattableString.Invariant(warning)}";
        if (!_warnings.Contains(text))
        {
            _warnings.Add(text);
        }
    }

    /// <param name="rest">Ends the warning after a space, most often with the outcome and the cure.</param>
    protected void Warn(FormattableString warning, string rest) => Warn($"{FormattableString.Invariant(warning)} {rest}");

    protected RecordingException Error(FormattableString message) => new($"{Name} {FormattableString.Invariant(message)}");

    protected RecordingException Error(FormattableString message, string cure) => Error($"{FormattableString.Invariant(message)} {cure}");

    /// <summary>The gaps among some rows, with a warning; none if they would be too many or too long.</summary>
    /// <param name="part">Whose rows they are, if not the whole file's.</param>
    protected List<RowGap> AcceptGaps(List<RowGap> gaps, long rows, string? part = null)
    {
        var missing = gaps.Sum(gap => (double)gap.Missing);
        var whose = part is null ? "" : $" in {part}";
        if (gaps.Count > RecordingLimits.Gaps || missing > RecordingLimits.GapSamples(rows))
        {
            var extent = FormattableString.Invariant($"{missing:0} rows would be missing beside {rows} present");
            Warn(
                $"has times{whose} that leap too far or too often to be gaps ({extent}).",
                "Its rows were read as one unbroken run. Split it where the time leaps.");
            return [];
        }

        if (gaps.Count > 0)
        {
            var places = Wording.Count(gaps.Count, "place");
            Warn(
                $"lacks {Wording.Count((long)missing, "row")} in {places}{whose}, first before data row {gaps[0].Row + 1}.",
                "They were read as gaps.");
        }

        return gaps;
    }

    /// <summary>Sets the channels, reading as much as it needs to judge them.</summary>
    /// <param name="asides">Columns that are no channels, each with its grounds.</param>
    protected void Describe(IReadOnlyList<StatedChannel> stated, IReadOnlyList<StatedChannel>? asides = null)
    {
        List<StatedChannel> all = [.. stated, .. asides ?? []];
        List<ChannelVerdict> verdicts = [.. all.Select(column => new ChannelVerdict(ChannelKind.Other, column.Grounds))];
        SetColumns(all, verdicts, stated.Count);
        foreach (var (i, verdict) in ChannelClassifier.Classify(stated, SignalShape.Probe(this)).Index())
        {
            verdicts[i] = verdict;
            if (verdict.Grounds is null && all[i].Heading is { } heading && ChannelVocabulary.IsOtherUnit(all[i].Unit))
            {
                all[i] = all[i] with { Name = heading, Unit = null };
            }
        }

        SetColumns(all, verdicts, stated.Count);
        if (ChannelSelection.TooSlow(this) is [_, ..] slow)
        {
            var names = string.Join(", ", slow.Take(10).Select(i => _channels[i].Name));
            Warn(
                $"samples {names} at under {RecordingLimits.SlowestEmgRate} Hz, which is too slow to analyse.",
                "Only the faster channels are chosen by default.");
        }
    }

    protected override void Dispose(bool disposing)
    {
        File.Dispose();
        base.Dispose(disposing);
    }

    private void SetColumns(List<StatedChannel> all, List<ChannelVerdict> verdicts, int channelCount)
    {
        static string? Shown(string? text) => ChannelNames.Clean(text) is { Length: > 0 } clean ? clean : null;

        var names = ChannelNames.MakeUnique(all.ConvertAll(column => column.Name));
        _columns = [.. all.Select((column, i) =>
            new ChannelInfo(names[i], Shown(column.Unit), column.Rate, column.SampleCount, verdicts[i].Kind))];
        _channels = [.. _columns.Take(channelCount)];
        _notes = [.. all.Select((column, i) => new ChannelNote(verdicts[i].Grounds, Shown(column.Muscle)))];
    }
}
