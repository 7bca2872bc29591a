namespace EmgCluster.Recordings.Xdf;

/// <summary>
/// Turns a stream's stamps into the recorder's time, one after another. A line is fitted to the clock offsets between each two resets of
/// the sender's clock. The thresholds are pyxdf's defaults, so that both give the same times.
/// </summary>
internal sealed class XdfClock
{
    /// <summary>An offset further than this from the line weighs less the further it is (Huber's loss): the network was busy.</summary>
    private const double OffsetScatterSeconds = 1e-4;
    private const int FitRounds = 100;

    private const double ResetSeconds = 5;
    private const double ResetDeviations = 5;
    private const double ResetOffsetSeconds = 1;
    private const double ResetOffsetDeviations = 10;

    /// <summary>How many times the usual interval or scatter a last offset must be out to be garbage.</summary>
    private const double GarbageRatio = 10;

    /// <summary>The standard deviation of a normal distribution, in median absolute deviations.</summary>
    private const double DeviationsPerMad = 1.4826;

    private readonly List<Line> _lines = [];
    private int _current;

    public XdfClock(XdfStream stream)
    {
        // When a sender closes first, liblsl may record one more sample and one more offset, both garbage.
        var endsInGarbage = stream.SampleCount > stream.StatedCount && stream.StatedCount > 0 && EndsInGarbage(stream.Offsets);
        SampleCount = endsInGarbage ? (long)stream.StatedCount : stream.SampleCount;
        var offsets = endsInGarbage ? stream.Offsets[..^1] : stream.Offsets;
        var intervals = Steps(offsets, offset => offset.Seconds);
        var timeLeaps = Outliers(intervals, ResetDeviations, ResetSeconds);
        var offsetLeaps = Outliers(Steps(offsets, offset => offset.Offset), ResetOffsetDeviations, ResetOffsetSeconds);
        var first = 0;
        for (var i = 0; i < offsets.Count; i++)
        {
            if (i == intervals.Length || intervals[i] < 0 || (timeLeaps[i] && offsetLeaps[i]))
            {
                _lines.Add(Fit(offsets[first..(i + 1)]));
                first = i + 1;
            }
        }
    }

    /// <summary>The number of the stream's samples that are sound.</summary>
    public long SampleCount { get; }

    /// <param name="stamp">That of the stream's next sample.</param>
    public double ToRecorder(double stamp)
    {
        while (_current + 1 < _lines.Count && Math.Abs(stamp - _lines[_current].Last) >= Math.Abs(stamp - _lines[_current + 1].First))
        {
            _current++;
        }

        return _lines.Count == 0 ? stamp : stamp + _lines[_current].At(stamp);
    }

    private static double[] Steps(List<ClockOffset> offsets, Func<ClockOffset, double> value) =>
        [.. offsets.Zip(offsets.Skip(1), (a, b) => value(b) - value(a))];

    private static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is { Count: > 0 } sorted ? (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2 : 0;

    private static bool[] Outliers(double[] steps, double deviations, double seconds)
    {
        var usual = Median(steps);
        var scatter = Median(steps.Select(step => Math.Abs(step - usual)));
        return Array.ConvertAll(steps, step => Math.Abs(step - usual) > Math.Max(deviations * scatter, seconds));
    }

    private static bool EndsInGarbage(List<ClockOffset> offsets)
    {
        if (offsets.Count < 3)
        {
            return false;
        }

        var intervals = Steps(offsets, offset => offset.Seconds);
        var usual = Median(offsets[..^1].Select(offset => offset.Offset));
        var scatter = DeviationsPerMad * Median(offsets[..^1].Select(offset => Math.Abs(offset.Offset - usual)));
        return Math.Abs(intervals[^1]) > GarbageRatio * Median(intervals[..^1])
            || (scatter > 0 && Math.Abs(offsets[^1].Offset - usual) > GarbageRatio * scatter);
    }

    /// <summary>Least squares, reweighted until it is the fit of least Huber loss.</summary>
    private static Line Fit(List<ClockOffset> offsets)
    {
        var line = new Line(offsets[0].Seconds, offsets[^1].Seconds, offsets[0].Offset, 0);
        for (var round = 0; round < FitRounds; round++)
        {
            double weights = 0;
            double x = 0;
            double y = 0;
            double xx = 0;
            double xy = 0;
            foreach (var (seconds, offset) in offsets)
            {
                var miss = offset - line.At(seconds);
                var weight = round == 0 ? 1 : Math.Min(1, OffsetScatterSeconds / Math.Abs(miss));
                var elapsed = seconds - line.First;
                weights += weight;
                x += weight * elapsed;
                y += weight * miss;
                xx += weight * elapsed * elapsed;
                xy += weight * elapsed * miss;
            }

            var spread = xx - (x * x / weights);
            var turn = spread > 0 ? (xy - (x * y / weights)) / spread : 0;
            line = line with { Offset = line.Offset + ((y - (turn * x)) / weights), Slope = line.Slope + turn };
        }

        return double.IsFinite(line.Offset + line.Slope) ? line : line with { Offset = 0, Slope = 0 };
    }

    /// <summary>The offset between two of the sender's times, given at the first.</summary>
    private readonly record struct Line(double First, double Last, double Offset, double Slope)
    {
        public double At(double seconds) => Offset + (Slope * (seconds - First));
    }
}
