namespace EmgCluster.Analysis.Detection;

/// <summary>
/// Tells twitches and postural activity from repetitions. A contraction is minor when its <see cref="Size"/> is under the
/// <see cref="Cutoff"/>, which depends only on the MVC or on the channel's few largest sizes, so it is cheap to keep live.
/// </summary>
internal static class MinorRule
{
    /// <summary>How many of the largest sizes <see cref="Cutoff"/> looks at.</summary>
    public const int ReferenceCount = 5;

    /// <summary>
    /// The amplitude over rest, less for a brief contraction and a little more for a long one. Power that crowds the bottom of the
    /// band comes from a moving sensor more than from muscle, so the size shrinks as the median frequency falls from 40 Hz to 20.
    /// </summary>
    public static double Size(Contraction contraction, double rateHz)
    {
        var amplitude = Math.Sqrt(contraction.RmsAmplitude * contraction.PeakAmplitude) - (1.5 * contraction.RestAmplitude ?? 0);
        var length = Math.Sqrt((contraction.End - contraction.Start) / rateHz / 0.5);
        var muscleShare = Math.Clamp((contraction.MedianFrequencyHz - 20) / 20 ?? 1, 0.25, 1);
        return Math.Max(amplitude, 0) * Math.Min(length, Math.Sqrt(length)) * muscleShare;
    }

    /// <param name="largestSizes">The channel's largest sizes, largest first: <see cref="ReferenceCount"/> of them, or all if there are fewer.</param>
    /// <param name="mvc">A measured or entered MVC, never an estimate.</param>
    public static double Cutoff(ReadOnlySpan<double> largestSizes, double? mvc) =>
        mvc * 0.05 ?? (largestSizes.IsEmpty ? 0 : Math.Max(0.25 * largestSizes[(largestSizes.Length - 1) / 2], 0.05 * largestSizes[0]));

    /// <summary>Whether each contraction is minor, in the order given.</summary>
    public static bool[] Apply(IReadOnlyList<Contraction> contractions, double rateHz, double? mvc)
    {
        var sizes = contractions.Select(contraction => Size(contraction, rateHz)).ToArray();
        var cutoff = Cutoff([.. sizes.OrderDescending().Take(ReferenceCount)], mvc);
        return [.. sizes.Select(size => size < cutoff)];
    }
}
