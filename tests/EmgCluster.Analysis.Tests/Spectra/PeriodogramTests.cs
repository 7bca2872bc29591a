using EmgCluster.Analysis.Spectra;
using EmgCluster.Analysis.Tests.Filtering;

namespace EmgCluster.Analysis.Tests.Spectra;

public sealed class PeriodogramTests
{
    /// <summary>The expected values are SciPy 1.10's <c>periodogram(x, 2000, "hann", detrend=False)</c>.</summary>
    [Theory]
    [InlineData(0, 0.1693747)]
    [InlineData(1, 0.08696938)]
    [InlineData(7, 0.0003787369)]
    [InlineData(32, 0.02269232)]
    [InlineData(77, 1.242238)]
    [InlineData(127, 4.024311)]
    public void Density_agrees_with_SciPy_to_one_part_in_ten_thousand(int bin, double expected)
    {
        var periodogram = Periodogram.For(512, 2000);
        var power = new float[periodogram.BinCount];

        periodogram.Compute(BandPassTests.Probe(512), power);

        Assert.Equal(expected, power[bin], 1e-4 * expected);
    }

    [Theory]
    [InlineData(128, 500)]
    [InlineData(256, 990)]
    [InlineData(512, 2000)]
    [InlineData(2048, 10_000)]
    public void Vector_transform_follows_its_scalar_twin(int length, double rateHz)
    {
        var periodogram = Periodogram.For(length, rateHz);
        var (vector, scalar) = (new float[periodogram.BinCount], new float[periodogram.BinCount]);

        periodogram.Compute(BandPassTests.Probe(length), vector);
        periodogram.ComputeScalar(BandPassTests.Probe(length), scalar);

        Assert.Equal(scalar, vector, (a, b) => Math.Abs(a - b) <= 1e-5 * scalar.Max());
    }

    [Fact]
    public void Median_halves_the_power_within_a_bin_and_mean_is_its_centre_of_mass()
    {
        var sum = new SpectrumSum(4, binHz: 10);

        sum.Add([0, 4, 0, 2]);

        Assert.Equal((12.5, 100.0 / 6), (sum.Frequencies().MedianHz!.Value, Math.Round(sum.Frequencies().MeanHz!.Value * 6) / 6));
    }
}
