namespace EmgCluster.Analysis.Fatigue;

/// <summary>A second-order section, by the bilinear transform.</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    public static Biquad Notch(double hz, double quality, double rateHz) => Of(1, 0, 1, hz, quality, rateHz);

    /// <summary>From (high s² + band s + low) / (s² + s / quality + 1).</summary>
    public static Biquad Of(double high, double band, double low, double hz, double quality, double rateHz)
    {
        var k = Math.Tan(Math.PI * hz / rateHz);
        var norm = 1 + (k / quality) + (k * k);
        return new((high + (band * k) + (low * k * k)) / norm, 2 * ((low * k * k) - high) / norm, (high - (band * k) + (low * k * k)) / norm, 2 * ((k * k) - 1) / norm, (1 - (k / quality) + (k * k)) / norm);
    }
}

/// <summary>Butterworth filters of order 4.</summary>
internal static class Butterworth
{
    private static readonly double[] Qualities = [0.5 / Math.Cos(Math.PI / 8), 0.5 / Math.Cos(3 * Math.PI / 8)];

    public static Biquad[] HighPass(double hz, double rateHz) => Array.ConvertAll(Qualities, quality => Biquad.Of(1, 0, 0, hz, quality, rateHz));

    public static Biquad[] LowPass(double hz, double rateHz) => Array.ConvertAll(Qualities, quality => Biquad.Of(0, 0, 1, hz, quality, rateHz));
}
