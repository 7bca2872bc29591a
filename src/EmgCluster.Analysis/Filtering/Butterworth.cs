using System.Numerics;

namespace EmgCluster.Analysis.Filtering;

/// <summary>The section (B0 + B1/z + B2/z²) / (1 + A1/z + A2/z²).</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    /// <summary>Runs one sample through the sections, in transposed direct form II. Each section keeps two values of <paramref name="state"/>.</summary>
    public static double Step(ReadOnlySpan<Biquad> sections, Span<double> state, double x)
    {
        for (var k = 0; k < sections.Length; k++)
        {
            var (b0, b1, b2, a1, a2) = sections[k];
            var y = (b0 * x) + state[2 * k];
            state[2 * k] = (b1 * x) - (a1 * y) + state[(2 * k) + 1];
            state[(2 * k) + 1] = (b2 * x) - (a2 * y);
            x = y;
        }

        return x;
    }

    /// <summary>The scalar twin of <see cref="ModalFilter.Run"/>, in double precision.</summary>
    public static void Run(ReadOnlySpan<Biquad> sections, Span<double> state, ReadOnlySpan<float> input, Span<float> output)
    {
        for (var i = 0; i < input.Length; i++)
        {
            output[i] = (float)Step(sections, state, input[i]);
        }
    }
}

/// <summary>Designs Butterworth filters by the bilinear transform, with the edges pre-warped for the actual rate.</summary>
internal static class Butterworth
{
    private const int Order = 4;

    /// <summary>The band-pass of order 4 at each edge, as four sections: what SciPy calls <c>butter(4, band, "band")</c>.</summary>
    public static Biquad[] BandPass(Passband band, double rateHz)
    {
        var low = double.TanPi(band.LowHz / rateHz);
        var high = double.TanPi(band.HighHz / rateHz);
        var sections = new Biquad[Order];
        for (var k = 0; k < Order / 2; k++)
        {
            // Each pair of the low-pass prototype's poles becomes one pair at each edge of the band.
            var half = Complex.FromPolarCoordinates((high - low) / 2, Math.PI * ((2 * k) + Order + 1) / (2 * Order));
            var root = Complex.Sqrt((half * half) - (low * high));
            var (lower, upper) = (half + root).Magnitude < (half - root).Magnitude ? (half + root, half - root) : (half - root, half + root);
            sections[k] = Section(lower, zero: 1, gain: 1);
            sections[k + (Order / 2)] = Section(upper, zero: -1, gain: (high - low) * (high - low));
        }

        return sections;
    }

    private static Biquad Section(Complex analogPole, double zero, double gain)
    {
        var pole = (1 + analogPole) / (1 - analogPole);
        var b0 = gain / ((1 - analogPole) * Complex.Conjugate(1 - analogPole)).Real;
        return new Biquad(b0, -2 * zero * b0, b0, -2 * pole.Real, (pole * Complex.Conjugate(pole)).Real);
    }
}
