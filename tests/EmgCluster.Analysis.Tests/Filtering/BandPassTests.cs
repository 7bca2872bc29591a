using EmgCluster.Analysis.Filtering;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Tests.Pipeline;

namespace EmgCluster.Analysis.Tests.Filtering;

/// <summary>The expected values are SciPy 1.10's: <c>butter(4, band, "band", fs=rate, output="sos")</c>, and <c>sosfilt</c>.</summary>
public sealed class BandPassTests
{
    /// <summary>Broadband, and exact in any language: <c>(31n² + 17n) mod 101 - 50</c>.</summary>
    public static float[] Probe(int count) => [.. Enumerable.Range(0, count).Select(n => (float)((((31 * n * n) + (17 * n)) % 101) - 50))];

    [Theory]
    [InlineData(250, 0.3627688623501437, new[] { -1.179169412590271, 0.36746134588529766, 1.5560280054816136, 0.6127463234125244, -1.4875757687214026, 0.7014382494840139, 1.7751687758115178, 0.8337586571857522 })]
    [InlineData(990, 0.5806817008252982, new[] { 1.5167649172950306, 0.5828932977585531, -1.7733193949729862, 0.7881642187327237, 1.7340709805918184, 0.8076682867022641, -1.8933028860488819, 0.9087387955235258 })]
    [InlineData(2000, 0.058512708571376006, new[] { -0.23229445475416327, 0.0584632902836265, -0.24489098121705158, 0.4773969314979959, -1.8805833029749925, 0.8848214006208994, -1.9516001944028154, 0.9555335061459913 })]
    [InlineData(10_000, 0.0002394573343157181, new[] { -1.564440926796179, 0.6195069308043264, -1.7512412998247768, 0.8220143311709482, -1.9754041552647468, 0.9755868382192157, -1.9908842323643778, 0.9910450002976285 })]
    public void Coefficients_agree_with_SciPy_to_twelve_places(double rateHz, double gain, double[] denominators)
    {
        var sections = Butterworth.BandPass(Passband.For(rateHz, AnalysisSettings.Default)!.Value, rateHz);

        Assert.Equal(denominators, sections.OrderBy(section => section.A2).SelectMany(section => new[] { section.A1, section.A2 }), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(1, sections.Aggregate(1.0, (product, section) => product * section.B0) / gain, 1e-12);
        Assert.Equal([(-2.0, 1.0), (-2, 1), (2, 1), (2, 1)], sections.Select(section => (section.B1 / section.B0, section.B2 / section.B0)));
    }

    [Fact]
    public void Output_agrees_with_SciPy_to_a_millionth_of_the_range()
    {
        var output = Filter(new Passband(20, 450), 2000, Probe(512), _ => 20);

        Assert.All([(0, -2.925635), (1, -12.724668), (19, 0.12709), (100, 3.374819), (511, 11.033975)], ((int At, double Value) expected) => Assert.Equal(expected.Value, output[expected.At], 1e-4));
    }

    [Theory]
    [InlineData(200, 20, 92)]
    [InlineData(990, 20, 450)]
    [InlineData(2000, 20, 450)]
    [InlineData(10_000, 20, 450)]
    [InlineData(10_000, 1, 50)]
    [InlineData(10_000, 1, 4600)]
    [InlineData(2000, 200, 300)]
    public void Vector_filter_follows_its_scalar_twin_in_blocks_of_any_length(double rateHz, double lowHz, double highHz)
    {
        var (band, input, random) = (new Passband(lowHz, highHz), new MadeSignal(rateHz).Burst(2).Samples, new Random(1));
        var expected = new float[input.Length];
        Biquad.Run(Butterworth.BandPass(band, rateHz), new double[8], input, expected);

        var output = Filter(band, rateHz, input, _ => random.Next(1, 101));

        Assert.InRange(expected.Zip(output, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-4 * input.Max());
    }

    [Fact]
    public void Upper_edge_comes_down_at_a_low_rate() => Assert.Equal(new Passband(20, 115), Passband.For(250, AnalysisSettings.Default));

    private static float[] Filter(Passband band, double rateHz, float[] input, Func<int, int> lengthAt)
    {
        float[] padded = [0, .. input, .. Enumerable.Repeat(float.NaN, Hop.Overrun)];
        var (filter, output) = (new BandPassFilter(band, rateHz), new float[input.Length + Hop.Overrun]);
        for (int start = 0, length; start < input.Length; start += length)
        {
            length = Math.Min(lengthAt(start), input.Length - start);
            filter.Run(padded.AsSpan(start), length, output.AsSpan(start));
        }

        return output[..input.Length];
    }
}
