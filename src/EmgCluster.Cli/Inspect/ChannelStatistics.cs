using System.Runtime.CompilerServices;
using EmgCluster.Recordings;

namespace EmgCluster.Cli.Inspect;

/// <summary>Figures of the samples that a channel has, in its own unit and with its offset left in. They are null if it has none.</summary>
internal sealed class ChannelStatistics(ChannelInfo channel)
{
    private long _count;
    private double _sum;
    private double _squares;
    private float _minimum = float.PositiveInfinity;
    private float _maximum = float.NegativeInfinity;

    public ChannelInfo Channel => channel;

    public long MissingCount => channel.SampleCount - _count;

    public double? Mean => _count > 0 ? _sum / _count : null;

    public double? Rms => _count > 0 ? Math.Sqrt(_squares / _count) : null;

    public double? Minimum => _count > 0 ? _minimum : null;

    public double? Maximum => _count > 0 ? _maximum : null;

    public static List<ChannelStatistics> Of(Recording recording, CancellationToken cancellation)
    {
        var all = recording.Channels.Select(channel => new ChannelStatistics(channel)).ToList();
        foreach (var block in recording.ReadAll())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < all.Count; i++)
            {
                all[i].Add(block[i]);
            }
        }

        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<float> samples)
    {
        // The totals are kept in locals during the loop, so that they stay in registers.
        var count = _count;
        var sum = _sum;
        var squares = _squares;
        var minimum = _minimum;
        var maximum = _maximum;
        foreach (var sample in samples)
        {
            if (!float.IsNaN(sample))
            {
                count++;
                sum += sample;
                squares += (double)sample * sample;
                minimum = sample < minimum ? sample : minimum;
                maximum = sample > maximum ? sample : maximum;
            }
        }

        _count = count;
        _sum = sum;
        _squares = squares;
        _minimum = minimum;
        _maximum = maximum;
    }
}
