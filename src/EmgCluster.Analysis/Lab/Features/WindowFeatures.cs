namespace EmgCluster.Analysis.Lab;

/// <summary>The time, frequency, wavelet and complexity features of one window of samples.</summary>
public static class WindowFeatures
{
    /// <summary>The wavelet transforms halve a window three times, and the slopes need a few scales.</summary>
    public const int ShortestWindow = 16;

    public static IReadOnlyList<string> Names { get; } =
        [.. TimeFeatures.Names, .. FrequencyFeatures.Names, .. ComplexityFeatures.Names, .. WaveletFeatures.Names];

    /// <summary>
    /// A value for each of <see cref="Names"/>. NaN is one that cannot be known; all are if the window has a lost sample.
    /// </summary>
    /// <param name="willisonThreshold">The step between two samples that <c>wamp</c> counts from, in their unit.</param>
    /// <exception cref="AnalysisException">The window is too short.</exception>
    public static double[] Of(ReadOnlySpan<float> window, double rateHz, double willisonThreshold = 0.002)
    {
        Limits.Require("The samples in a window", window.Length, ShortestWindow, 1 << 24);
        var x = Array.ConvertAll(window.ToArray(), sample => (double)sample);
        return Array.TrueForAll(x, double.IsFinite)
            ? [.. TimeFeatures.Of(x, willisonThreshold), .. FrequencyFeatures.Of(x, rateHz),
                .. ComplexityFeatures.Of(x), .. WaveletFeatures.Of(x)]
            : [.. Names.Select(_ => double.NaN)];
    }
}
