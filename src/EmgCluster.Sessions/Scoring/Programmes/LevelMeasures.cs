namespace EmgCluster.Sessions.Scoring.Programmes;

/// <summary>The measures of a stretch of one channel's levels. docs/programmes.md gives their sources.</summary>
internal static class LevelMeasures
{
    /// <summary>A try is good if each goal holds for this share of it.</summary>
    public const double GoodShare = 0.8;

    /// <summary>A muscle is on its way up, or down, for this long after a cue.</summary>
    private const double SettlingSeconds = 1;

    private const double LongestSettlingShare = 0.25;

    /// <summary>An RMS over 250 ms. Over 50 ms, the mean of a few motor units' RMS falls well short of their power.</summary>
    private const int PointsPerRms = 5;

    private const double LongestResponseSeconds = 2;

    /// <summary>How much of the start of a work or a rest is left out.</summary>
    public static double Settling(double seconds) => Math.Min(SettlingSeconds, LongestSettlingShare * seconds);

    /// <summary>The mean of the RMS envelope.</summary>
    public static double? Mean(IEnumerable<LevelPoint[]> stretches)
    {
        var sum = 0.0;
        var count = 0;
        foreach (var points in stretches)
        {
            for (var start = 0; start < points.Length; start += PointsPerRms)
            {
                var (known, _, squares) = Moments(points.AsSpan(start, Math.Min(PointsPerRms, points.Length - start)));
                sum += known > 0 ? known * Math.Sqrt(squares / known) : 0;
                count += known;
            }
        }

        return count > 0 ? sum / count : null;
    }

    public static double? Peak(IEnumerable<LevelPoint[]> stretches)
    {
        double? peak = null;
        foreach (var points in stretches)
        {
            foreach (var point in points)
            {
                peak = point.IsKnown && !(point.Level <= peak) ? point.Level : peak;
            }
        }

        return peak;
    }

    /// <summary>The envelope's standard deviation over its mean, within each stretch, averaged.</summary>
    public static double? VariabilityPercent(IEnumerable<LevelPoint[]> stretches) =>
        stretches.Average(points =>
        {
            var (known, sum, squares) = Moments(points);
            return known > 1 && sum > 0
                ? 100 * Math.Sqrt(Math.Max(0, squares - (sum * sum / known)) / (known - 1)) / (sum / known)
                : (double?)null;
        });

    /// <summary>The time until the envelope first passes a test; null if that takes too long to be a response to the cue.</summary>
    public static double? ResponseSeconds(LevelPoint[] points, Func<double, bool> reached) =>
        Array.FindIndex(points, point => point.IsKnown && reached(point.Envelope)) is >= 0 and var place
        && place * LevelPoint.Seconds < LongestResponseSeconds
            ? (place + 0.5) * LevelPoint.Seconds
            : null;

    /// <summary>Falconer and Winter's index: twice the lower of two normalised envelopes over their sum.</summary>
    public static double? CoContractionPercent(IEnumerable<(LevelPoint First, LevelPoint Second)> pairs, double firstMvc, double secondMvc)
    {
        var lower = 0.0;
        var both = 0.0;
        foreach (var (first, second) in pairs.Where(pair => pair.First.IsKnown && pair.Second.IsKnown))
        {
            lower += Math.Min(first.Envelope / firstMvc, second.Envelope / secondMvc);
            both += (first.Envelope / firstMvc) + (second.Envelope / secondMvc);
        }

        return both > 0 ? 100 * 2 * lower / both : null;
    }

    private static (int Known, double Sum, double Squares) Moments(ReadOnlySpan<LevelPoint> points)
    {
        var moments = (Known: 0, Sum: 0.0, Squares: 0.0);
        foreach (var point in points)
        {
            if (point.IsKnown)
            {
                moments.Known++;
                moments.Sum += point.Envelope;
                moments.Squares += (double)point.Envelope * point.Envelope;
            }
        }

        return moments;
    }
}
