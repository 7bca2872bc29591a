namespace EmgCluster.Analysis.Lab;

/// <summary>
/// Chooses the rest that thresholds are set by. A twitch in a fixed baseline would raise them, and make every onset late.
/// </summary>
internal static class Baseline
{
    private const double Seconds = 0.2;

    /// <summary>The baseline between twitches that leave no 0.2 s of rest.</summary>
    private const double BriefSeconds = 0.06;

    /// <summary>Where even the quietest 0.2 s have this multiple of the power of the briefer span, they hold part of a twitch.</summary>
    private const double TwitchPowerMultiple = 6;

    private const int StepsPerWindow = 4;

    /// <summary>The 0.2 s of least power within a stretch, or all of a shorter one. Empty if none is whole.</summary>
    public static Range Quietest(ProcessedSignal signal, Range stretch)
    {
        var usual = Quietest(signal, stretch, Seconds);
        var brief = Quietest(signal, stretch, BriefSeconds);
        return usual.Power > TwitchPowerMultiple * brief.Power ? brief.Span : usual.Span;
    }

    private static (Range Span, double Power) Quietest(ProcessedSignal signal, Range stretch, double seconds)
    {
        var (start, length) = stretch.GetOffsetAndLength(signal.Filtered.Length);
        var window = Math.Min(length, Math.Max(1, signal.Index(seconds)));
        var best = (Span: start..start, Power: double.PositiveInfinity);
        for (var from = start + length - window; from >= start && window > 0; from -= Math.Max(1, window / StepsPerWindow))
        {
            var samples = signal.Filtered.Slice(from, window);
            var power = Series.MeanSquare(samples);
            if (power < best.Power && !samples.Contains(float.NaN))
            {
                best = (from..(from + window), power);
            }
        }

        return best;
    }
}
