namespace EmgCluster.Recordings.Text.Timing;

/// <summary>How a time column behaves, in its own unit.</summary>
/// <param name="Period">The time from one row to the next.</param>
/// <param name="Window">The rows over which jitter, rounding and bunching even out.</param>
/// <param name="Threshold">The least lasting delay that is a gap.</param>
/// <param name="IsExact">Each stamp is the time of its own row, so even one missing row shows.</param>
internal sealed record StampPattern(double Period, int Window, double Threshold, bool IsExact)
{
    private const int ShortestWindow = 64;

    /// <summary>A lasting delay of this many periods is a missing row: a whole one, less what rounding a stamp may hide.</summary>
    private const double LeastGapPeriods = 0.7;

    /// <summary>From the first stamps of a column; null if they do not advance.</summary>
    public static StampPattern? Estimate(double[] stamps)
    {
        if (stamps.Length < 2)
        {
            return null;
        }

        var steps = Slopes(stamps, 1);
        var step = Median(steps);
        if (step > 0 && AreMultiples(steps, step) && !ComesInBunches(steps, step))
        {
            var period = MeanNear(steps, step, 0.6);
            return IsRounding(steps, step) is { } mean
                ? new StampPattern(mean, 4 * ShortestWindow, 1.2 * step, IsExact: false)
                : new StampPattern(period, ShortestWindow, LeastGapPeriods * period, IsExact: true);
        }

        return EstimateUneven(stamps, steps);
    }

    private static StampPattern? EstimateUneven(double[] stamps, double[] steps)
    {
        var rough = Median(Slopes(stamps, Math.Max(1, stamps.Length / 4)));
        if (!(rough > 0))
        {
            return null;
        }

        var bunch = steps.Length / Math.Max(1, steps.Count(step => step > rough / 2));
        var window = Math.Max(1, Math.Min(Math.Max(8 * bunch, 2 * ShortestWindow), stamps.Length / 2));
        var slopes = Slopes(stamps, window);
        var period = Median(slopes) is > 0 and var middle ? MeanNear(slopes, middle, 0.25) : rough;

        // In a short file most spans of that length hold the gap, if there is one. Spans of two bunches are rougher, but few of them do.
        // The better period leaves the stamps less scattered.
        var brief = Median(Slopes(stamps, Math.Min(window, Math.Max(2 * bunch, ShortestWindow))));
        period = brief > 0 && Uneven(stamps, brief, window).Threshold < 0.8 * Uneven(stamps, period, window).Threshold ? brief : period;

        // Gaps lengthen the first guess. Once they are found, the rows between them give a better one.
        for (var pass = 0; pass < 2; pass++)
        {
            var trial = new GapFinder(Uneven(stamps, period, window));
            Array.ForEach(stamps, trial.Add);
            trial.Complete();
            period = trial.Period > 0 ? trial.Period : period;
        }

        return Uneven(stamps, period, window);
    }

    private static StampPattern Uneven(double[] stamps, double period, int window)
    {
        var spreads = stamps
            .Select((stamp, row) => stamp - (row * period))
            .Chunk(window)
            .Select(delays => delays.Max() - delays.Min())
            .ToArray();
        return new StampPattern(period, window, Math.Max(LeastGapPeriods * period, 0.75 * Median(spreads)), IsExact: false);
    }

    private static bool AreMultiples(double[] steps, double step)
    {
        var others = 0;
        foreach (var value in steps)
        {
            var ratio = value / step;
            others += ratio > 0.7 && (ratio > 4 || Math.Abs(ratio - Math.Round(ratio)) < 0.3) ? 0 : 1;
        }

        return others <= (steps.Length / 100) + (steps.Length > 20 ? 2 : 0);
    }

    // A program stamps the rows of one packet microseconds apart, and evenly. Most of the time then passes in leaps, every few rows.
    private static bool ComesInBunches(double[] steps, double step)
    {
        const int FewestBunches = 4;
        const int LongestBunch = 300;
        var leaps = Array.FindAll(steps, value => value > 4 * step);
        return leaps.Length >= Math.Max(FewestBunches, steps.Length / LongestBunch)
            && Median(leaps) * leaps.Length > 3 * step * steps.Length;
    }

    // At 990 Hz, stamps in whole milliseconds skip one every 99 rows. Lost rows are not spaced so evenly. Gives the true period.
    private static double? IsRounding(double[] steps, double step)
    {
        var skips = new List<int>();
        for (var i = 0; i < steps.Length; i++)
        {
            if (steps[i] > 1.5 * step && steps[i] < 2.5 * step)
            {
                skips.Add(i);
            }
        }

        if (skips.Count < 5 || Math.Abs(Math.Log10(step) - Math.Round(Math.Log10(step))) > 0.01)
        {
            return null;
        }

        var spacing = skips.Zip(skips.Skip(1), (a, b) => (double)b - a).ToArray();
        var usual = Median(spacing);
        var even = Array.FindAll(spacing, rows => Math.Abs(rows - usual) <= 1);
        return even.Length >= 0.9 * spacing.Length && skips.Count * usual > steps.Length / 2.0 ? step * (1 + (1 / even.Average())) : null;
    }

    private static double[] Slopes(double[] stamps, int lag)
    {
        var slopes = new double[stamps.Length - lag];
        for (var i = 0; i < slopes.Length; i++)
        {
            slopes[i] = (stamps[i + lag] - stamps[i]) / lag;
        }

        return slopes;
    }

    private static double MeanNear(double[] values, double middle, double share)
    {
        double sum = 0;
        double count = 0;
        foreach (var value in values)
        {
            if (Math.Abs(value - middle) <= share * middle)
            {
                sum += value;
                count++;
            }
        }

        return sum / count;
    }

    // A few thousand values settle a median, and sort much faster than all. The stride is prime so as not to fall in step with a bunch.
    private static double Median(double[] values)
    {
        var stride = values.Length > 4096 ? 13 : 1;
        var sorted = new double[(values.Length + stride - 1) / stride];
        for (var i = 0; i < sorted.Length; i++)
        {
            sorted[i] = values[i * stride];
        }

        Array.Sort(sorted);
        return sorted[(sorted.Length - 1) / 2];
    }
}
