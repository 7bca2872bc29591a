using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace EmgCluster.Analysis.Fatigue;

/// <summary>Welch's spectrum, from Hann segments of 1,024 samples that overlap by half.</summary>
internal static class Welch
{
    private const int Length = 1024;

    /// <summary>A signal shorter than a segment is padded with zeros.</summary>
    public static SpectralFigures? Figures(ReadOnlySpan<double> signal, double rateHz, Passband band)
    {
        var window = Window.HannPeriodic(Math.Min(Length, signal.Length));
        var segment = new Complex[Length];
        var power = new float[(Length / 2) + 1];
        for (var start = 0; start + window.Length <= signal.Length; start += Length / 2)
        {
            for (var i = 0; i < Length; i++)
            {
                segment[i] = i < window.Length ? window[i] * signal[start + i] : 0;
            }

            Fourier.Forward(segment);
            for (var k = 0; k < power.Length; k++)
            {
                power[k] += (float)segment[k].MagnitudeSquared();
            }
        }

        return SpectralFigures.Of(power, rateHz / Length, band);
    }
}
