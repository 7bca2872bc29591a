using EmgCluster.Recordings.Channels;

namespace EmgCluster.Recordings;

/// <summary>What the readers share: the open file, the warnings, and the naming and classifying of channels.</summary>
internal abstract class FileRecording(SourceFile file) : Recording
{
    private readonly List<string> _warnings = [];
    private IReadOnlyList<ChannelInfo> _channels = [];

    public sealed override string Name => File.Name;

    public sealed override IReadOnlyList<ChannelInfo> Channels => _channels;

    public sealed override IReadOnlyList<string> Warnings => _warnings;

    protected SourceFile File { get; } = file;

    protected void Warn(FormattableString warning)
    {
        if ($"{Name} {FormattableString.Invariant(warning)}" is var text && !_warnings.Contains(text))
        {
            _warnings.Add(text);
        }
    }

    protected RecordingException Error(FormattableString message) => new($"{Name} {FormattableString.Invariant(message)}");

    /// <summary>Sets the channels. Without <paramref name="shapes"/> it reads as much as it needs to judge them.</summary>
    protected void Describe(IReadOnlyList<StatedChannel> stated, IReadOnlyList<SignalShape>? shapes = null)
    {
        var names = ChannelNames.MakeUnique([.. stated.Select(c => c.Name)]);
        _channels = [.. stated.Select((c, i) => new ChannelInfo(names[i], ChannelNames.Clean(c.Unit) is { Length: > 0 } unit ? unit : null, c.Rate, c.SampleCount, ChannelKind.Other))];
        var kinds = ChannelClassifier.Classify(stated, shapes ?? SignalShape.Probe(this));
        _channels = [.. _channels.Select((c, i) => c with { Kind = kinds[i] })];
        if (ChannelSelection.TooSlow(this) is [_, ..] slow)
        {
            Warn($"samples {string.Join(", ", slow.Take(10).Select(i => names[i]))} at under {RecordingLimits.SlowestEmgRate} Hz, which is too slow to analyse. Only the faster channels are chosen by default.");
        }
    }

    protected override void Dispose(bool disposing)
    {
        File.Dispose();
        base.Dispose(disposing);
    }
}
