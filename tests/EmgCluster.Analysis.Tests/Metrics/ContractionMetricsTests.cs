using EmgCluster.Analysis.Tests.Pipeline;

namespace EmgCluster.Analysis.Tests.Metrics;

public sealed class ContractionMetricsTests
{
    /// <summary>A sine of 100 Hz whose RMS rises to 100 in one second and falls in two.</summary>
    [Theory]
    [InlineData(1000)]
    [InlineData(1925.93)]
    public void Triangle_has_the_figures_of_its_geometry_in_seconds_at_any_rate(double rateHz)
    {
        var signal = new MadeSignal(rateHz).Rest(5).Change((t, x) => (0.1 * x) + (Math.Sqrt(2) * 100 * Math.Max(0, Math.Min(t - 1, (4 - t) / 2)) * double.SinPi(200 * t)));
        var settings = new AnalysisSettings { Mains = MainsMode.Off, Detector = DetectorKind.Mvc, Mvc = new(10), ThresholdPercent = 10 };

        var contraction = Assert.Single(signal.Analyze(settings).Contractions);

        Assert.Equal(100, contraction.PeakAmplitude, 1.5);
        Assert.Equal(50, contraction.MeanAmplitude, 1.0);
        Assert.Equal(100 / Math.Sqrt(3), contraction.RmsAmplitude, 1.0);
        Assert.Equal(1, contraction.TimeToPeakSeconds, 0.03);
        Assert.Equal(0.8, contraction.RiseSeconds, 0.04);
        Assert.Equal(1.6, contraction.FallSeconds, 0.04);
        Assert.Equal(150, contraction.Area, 1.5);
        Assert.Equal(10_000, contraction.Energy, 100.0);
        Assert.Equal(100, contraction.MedianFrequencyHz!.Value, 1.0);
        Assert.Equal(100, contraction.MeanFrequencyHz!.Value, 1.0);
    }

    [Theory]
    [InlineData(250, false)]
    [InlineData(500, true)]
    public void Spectral_figures_need_500_samples_a_second(double rateHz, bool areGiven) =>
        Assert.Equal(areGiven, new MadeSignal(rateHz).Rest(1).Repeat(1).Analyze().Contractions[0].MedianFrequencyHz is not null);

    [Fact]
    public void Contraction_shorter_than_one_window_still_has_a_spectrum() =>
        Assert.InRange(new MadeSignal().Rest(1).Burst(0.15).Rest(1).Analyze().Contractions[0].MedianFrequencyHz!.Value, 60, 120);
}
