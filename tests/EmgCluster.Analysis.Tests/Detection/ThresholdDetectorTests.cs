using EmgCluster.Analysis.Tests.Pipeline;

namespace EmgCluster.Analysis.Tests.Detection;

/// <summary>The published causal detectors and the four states, on exact envelopes at 1000 Hz.</summary>
public sealed class ThresholdDetectorTests
{
    private static readonly AnalysisSettings ByMvc = new() { Detector = DetectorKind.Mvc, Mvc = new(100), InputIsEnvelope = true };

    [Fact]
    public void Only_an_envelope_over_a_fifth_of_the_MVC_is_active() => Detect(ByMvc, (1, 0), (1, 19), (1, 21), (1, 0)).AssertSpans([(2, 3)], 0);

    [Fact]
    public void States_come_in_order_with_50_ms_of_confirmation()
    {
        var readings = Detect(ByMvc, (1, 0), (1, 50), (1, 0)).Readings;

        var changes = readings.Skip(1).Zip(readings).Where(pair => pair.First.State != pair.Second.State).Select(pair => (pair.First.Position, pair.First.State));
        Assert.Equal([(1010, ContractionState.Onset), (1050, ContractionState.Active), (2010, ContractionState.Offset), (2200, ContractionState.Rest)], changes);
    }

    [Fact]
    public void Blip_shorter_than_the_confirmation_is_not_announced() => Assert.Empty(Detect(ByMvc, (1, 0), (0.04, 50), (1, 0)).Findings.OfType<Onset>());

    [Fact]
    public void Contraction_shorter_than_the_minimum_is_dropped() => Detect(ByMvc, (1, 0), (0.49, 50), (1.51, 0), (0.5, 50), (1, 0)).AssertSpans([(3, 3.5)], 0);

    [Fact]
    public void Contraction_open_at_the_end_is_kept() => Detect(ByMvc, (1, 0), (1, 50)).AssertSpans([(1, 2)], 0);

    [Fact]
    public void Dip_shorter_than_the_gap_is_bridged() => Detect(ByMvc, (1, 0), (1, 50), (0.19, 0), (0.81, 50), (1, 0)).AssertSpans([(1, 3)], 0);

    [Fact]
    public void Return_just_as_the_gap_runs_out_begins_a_new_contraction() =>
        Detect(ByMvc, (1, 0), (1, 50), (0.2, 0), (0.8, 50), (1, 0)).AssertSpans([(1, 2), (2.2, 3)], 0);

    [Fact]
    public void Edges_of_raw_signal_are_dated_to_the_middle_of_the_envelope_window()
    {
        var signal = new MadeSignal().Rest(1).Repeat(3, rms: 30);

        signal.Analyze(ByMvc with { InputIsEnvelope = false }).AssertSpans(signal.Bursts);
    }

    [Fact]
    public void Adaptive_threshold_is_the_trailing_mean_plus_two_deviations()
    {
        var settings = new AnalysisSettings { Detector = DetectorKind.AdaptiveCausal, InputIsEnvelope = true, AdaptiveWindowSeconds = 5 };

        var outcome = Detect(settings, (20, 10), (1, 110), (19, 10));

        outcome.AssertSpans([(20, 21)], 0);
        Assert.Equal(10 + (2 * 100 * Math.Sqrt(1 / 40.0 * 39 / 40)), outcome.Readings[^1].Threshold, 0.01);
    }

    private static Outcome Detect(AnalysisSettings settings, params (double Seconds, float Level)[] steps) =>
        Outcome.Of([.. steps.SelectMany(step => Enumerable.Repeat(step.Level, (int)Math.Round(1000 * step.Seconds)))], 1000, settings);
}
