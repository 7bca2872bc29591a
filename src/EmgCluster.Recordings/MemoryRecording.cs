namespace EmgCluster.Recordings;

/// <summary>Samples that a program already holds, as a recording to analyse or write.</summary>
public sealed class MemoryRecording : Recording
{
    private const int BlockLength = 4096;
    private readonly float[][] _samples;

    /// <summary>Raw EMG channels of one rate and unit.</summary>
    public MemoryRecording(double rate, string? unit, params IReadOnlyList<(string Name, float[] Samples)> channels)
        : this([.. channels.Select(c => (new ChannelInfo(c.Name, unit, rate, c.Samples.Length, ChannelKind.Emg), c.Samples))])
    {
    }

    /// <summary>Any channels. Each one's sample count is taken from its samples.</summary>
    public MemoryRecording(IReadOnlyList<(ChannelInfo Info, float[] Samples)> channels, IReadOnlyList<Annotation>? annotations = null)
    {
        Channels = [.. channels.Select(c => c.Info with { SampleCount = c.Samples.Length })];
        Annotations = annotations ?? [];
        _samples = [.. channels.Select(c => c.Samples)];
    }

    public override string Format => "memory";

    public override IReadOnlyList<ChannelInfo> Channels { get; }

    public override IReadOnlyList<Annotation> Annotations { get; }

    public override IEnumerable<SampleBlock> Read(IReadOnlyList<int> channels)
    {
        var block = new SampleBlock(channels.Count);
        var longest = channels.Select(c => _samples[c].Length).DefaultIfEmpty().Max();
        for (var start = 0; start < longest; start += BlockLength)
        {
            for (var i = 0; i < channels.Count; i++)
            {
                var samples = _samples[channels[i]];
                var rest = samples.AsSpan(Math.Min(start, samples.Length));
                var length = Math.Min(BlockLength, rest.Length);
                rest[..length].CopyTo(block.Resize(i, length));
            }

            yield return block;
        }
    }
}
