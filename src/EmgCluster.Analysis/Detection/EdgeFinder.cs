using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Detection;

/// <summary>Moves an edge from the border of a hop to the sample at which the signal most likely changed.</summary>
internal sealed class EdgeFinder(HopClock clock, SignalBuffer signal)
{
    public long Rise(long near, double threshold) => Find(near, threshold, 1);

    public long Fall(long near, double threshold) => Find(near, threshold, -1);

    /// <summary>The turning point of a cumulative sum of the clipped power, within a hop of <paramref name="near"/>.</summary>
    private long Find(long near, double threshold, int direction)
    {
        var oldest = signal.End - signal.Length;
        var (first, last) = (Math.Max(near - clock.LongestHop, 0), Math.Min(near + clock.LongestHop, signal.End));
        if (first < oldest)
        {
            return near;
        }

        var samples = signal.Recent[(int)(first - oldest)..(int)(last - oldest)];
        var (sum, least, edge) = (0.0, 0.0, 0);
        for (var i = 0; i < samples.Length; i++)
        {
            sum += direction * (Math.Min((double)samples[i] * samples[i], 3 * threshold) - threshold);
            (least, edge) = sum < least ? (sum, i + 1) : (least, edge);
        }

        return first + edge;
    }
}
