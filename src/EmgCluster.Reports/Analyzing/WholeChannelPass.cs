using EmgCluster.Analysis;
using EmgCluster.Analysis.Detection;
using EmgCluster.Recordings;
using static System.FormattableString;

namespace EmgCluster.Reports;

/// <summary>The first of the two passes of a whole-recording detector, which finds where the contractions are.</summary>
internal sealed class WholeChannelPass(Recording source, Recording selected, AnalysisSettings settings)
{
    /// <summary>Short channels share a pass over the file, up to this many samples in memory at once.</summary>
    private const long SamplesPerPass = 8_000_000;

    /// <summary>A day at 2 kHz fits, in about 3 GB.</summary>
    private const long LongestChannel = 200_000_000;

    public IReadOnlyList<WholeDetection> Detect(CancellationToken cancellation)
    {
        var longest = selected.Channels.Max(channel => channel.SampleCount);
        if (longest > LongestChannel)
        {
            throw new AnalysisException(Invariant(
                $"The {EnumNames.Of(settings.Detector)} detector holds a whole channel in memory, and {longest:N0} samples are too many. Use auto, mvc or adaptive-causal, or split the recording."));
        }

        var channelsPerPass = (int)Math.Max(1, SamplesPerPass / Math.Max(1, longest));
        return [.. Enumerable.Range(0, selected.Channels.Count).Chunk(channelsPerPass).SelectMany(group => Detect(group, cancellation))];
    }

    /// <summary>Says where <c>dual</c> had to do without a timing channel.</summary>
    public IEnumerable<string> Notes() => selected.Channels
        .Where(channel => settings.Detector == DetectorKind.Dual && ChannelSelection.FindTiming(source, channel.Name) is null)
        .Select(channel => $"\"{channel.Name}\" has no activated channel to take its timing from, so the peak detector was used for it.");

    private IEnumerable<WholeDetection> Detect(int[] group, CancellationToken cancellation)
    {
        var infos = Array.ConvertAll(group, index => selected.Channels[index]);
        var channels = Array.ConvertAll(infos, info => RecordingAnalyzer.Naming(info, () => new WholeChannel(ChannelPipeline.ForSpans(info.Rate, RecordingAnalyzer.SettingsFor(info, settings), []))));
        foreach (var block in selected.Read(group))
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < channels.Length; i++)
            {
                channels[i].Process(block[i]);
            }
        }

        Array.ForEach(channels, channel => channel.Complete());
        return channels.Zip(infos, (channel, info) => WholeRecordingDetectors.Detect(channel, settings, Timing(info)));
    }

    private TimingSignal? Timing(ChannelInfo channel) => settings.Detector == DetectorKind.Dual && ChannelSelection.FindTiming(source, channel.Name) is { } index
        ? new TimingSignal(source.ReadChannel(index), source.Channels[index].Rate)
        : null;
}
