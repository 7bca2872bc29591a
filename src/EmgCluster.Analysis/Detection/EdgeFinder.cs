using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Detection;

/// <summary>
/// Moves an edge from the border of a hop to the sample at which the signal most likely left its resting level, or came back to it.
/// </summary>
internal sealed class EdgeFinder(HopClock clock, SignalBuffer signal)
{
    /// <summary>The band-pass rings on after activity, at up to this share of its power.</summary>
    private const double Ringing = 0.02;

    /// <summary>
    /// Muscle takes at least this long to rise or fall. The part of that ramp that lies under the noise cannot be seen, and is added.
    /// </summary>
    private const double RampSeconds = 0.01;

    /// <param name="threshold">A power a little above rest.</param>
    public long Rise(long near, double threshold, double activePower) =>
        Math.Max(
            Find(near - (2 * clock.LongestHop), near + clock.LongestHop, threshold, 1) - HiddenRamp(threshold, activePower) ?? near,
            0);

    public long Fall(long near, double threshold, double activePower)
    {
        var edge = Find(near - clock.LongestHop, near + (3 * clock.LongestHop), Math.Max(threshold, Ringing * activePower), -1);
        return Math.Min(edge + HiddenRamp(threshold, activePower) ?? near, signal.End);
    }

    private long HiddenRamp(double threshold, double activePower) =>
        clock.Samples(RampSeconds * Math.Sqrt(Math.Min(threshold / activePower, 0.25)));

    /// <summary>The turning point of a cumulative sum of the clipped power; null if the samples are no longer kept.</summary>
    private long? Find(long first, long last, double threshold, int direction)
    {
        (first, last) = (Math.Max(first, 0), Math.Min(last, signal.End));
        if (first < signal.End - signal.Length)
        {
            return null;
        }

        threshold += RestLevel.Tiny;
        var samples = signal.From(first, stackalloc float[(int)(last - first)]);
        var sum = 0.0;
        var least = 0.0;
        var edge = 0;
        for (var i = 0; i < samples.Length; i++)
        {
            double size = Math.Abs(samples[i]);
            sum += direction * (double.MinNative(size * size, 4 * threshold) - threshold);
            edge = sum < least ? i + 1 : edge;
            least = double.MinNative(sum, least);
        }

        return first + edge;
    }
}
