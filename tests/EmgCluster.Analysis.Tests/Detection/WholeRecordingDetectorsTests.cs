using EmgCluster.Analysis.Detection;

namespace EmgCluster.Analysis.Tests.Detection;

public class WholeRecordingDetectorsTests
{
    private static readonly AnalysisSettings Peak = new() { Detector = DetectorKind.Peak };
    private static readonly AnalysisSettings Adaptive = new() { Detector = DetectorKind.Adaptive };

    [Fact]
    public void Peak_takes_what_passes_a_tenth_of_the_highest_value_up_to_both_ends()
    {
        var found = WholeRecordingDetectors.Peak(Steps((200, 100), (500, 0), (300, 9), (500, float.NaN), (300, 11)), 1000, Peak);

        Assert.Equal([new(0, 200), new(1500, 1800)], found.Spans);
        Assert.Equal([10f], found.Thresholds);
    }

    [Fact]
    public void Peak_drops_short_bursts_before_it_merges()
    {
        var envelope = Steps((90, 1), (10, 0), (90, 1), (500, 0), (100, 1), (149, 0), (100, 1), (150, 0), (100, 1));

        Assert.Equal([new(690, 1039), new(1189, 1289)], WholeRecordingDetectors.Peak(envelope, 1000, Peak).Spans);
    }

    [Fact]
    public void Peak_drops_a_contraction_that_starts_in_the_refractory_pause()
    {
        var envelope = Steps((100, 1), (49, 0), (100, 1), (49, 0), (100, 1));

        Assert.Equal([new(0, 100), new(298, 398)], WholeRecordingDetectors.Peak(envelope, 1000, Peak with { GapSeconds = 0 }).Spans);
    }

    [Fact]
    public void Adaptive_follows_a_baseline_that_climbs_past_the_early_contractions()
    {
        var envelope = Steps((10_000, 0), (600, 8), (99_400, 0), (600, 8), (9400, 0)).Select((value, n) => value + 1 + (n / 13_000f)).ToArray();

        Assert.Equal([new(10_000, 10_600), new(110_000, 110_600)], WholeRecordingDetectors.Adaptive(envelope, 1000, Adaptive).Spans);
    }

    [Fact]
    public void Adaptive_confirms_an_onset_bridges_a_dip_and_applies_the_minimum_last()
    {
        var envelope = Steps((9000, 1), (40, 9), (100, 1), (300, 9), (150, 1), (300, 9), (9000, 1), (400, 9), (9000, 1));

        Assert.Equal([new(9140, 9890)], WholeRecordingDetectors.Adaptive(envelope, 1000, Adaptive).Spans);
    }

    [Fact]
    public void Centred_window_leaves_out_lost_samples_and_does_not_sag_at_the_ends()
    {
        Assert.Equal([3, 4, 5, float.NaN, 9], CentredWindow.MeanMagnitude([2, -4, 6, float.NaN, 9], 3));
        Assert.Equal([5, 5], CentredWindow.Rms([1, -7], 5));
    }

    private static float[] Steps(params (int Samples, float Level)[] steps) => [.. steps.SelectMany(step => Enumerable.Repeat(step.Level, step.Samples))];
}
