using EmgCluster.Analysis.Fatigue;
using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Analysis.Tests.Fatigue;

public sealed class WholeRecordingFatigueTests
{
    private static readonly SimulationOptions Curls = Exercise.Tiring with { RateHz = 2000, HoldSeconds = 1.8, RestSeconds = 1.4, RampSeconds = 0.8 };

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0.15, 0, 0)]
    [InlineData(0, 6, 150)]
    public void Repetitions_meet_between_their_peaks_and_have_the_true_median_frequency(double restEffort, double dropoutsPerMinute, double hum)
    {
        var options = Curls with { RestEffort = restEffort, DropoutsPerMinute = dropoutsPerMinute, HumMicrovolts = hum, MainsHz = 60, OffsetMicrovolts = 2000 };
        var truth = new EmgSimulator(options).Truth.Repetitions.ToList();

        var found = Analyze(options);

        Assert.Equal(truth.Count, found.Count);
        Assert.All(truth.Zip(found), pair => Assert.InRange(pair.Second.Peak / options.RateHz, pair.First.StartSeconds, pair.First.EndSeconds));
        Assert.All(found.Zip(found.Skip(1)), pair => Assert.Equal(((pair.First.Peak + pair.Second.Peak) / 2, pair.First.End), (pair.First.End, pair.Second.Start)));
        Assert.InRange(found.Average(r => r.MedianFrequencyHz!.Value) / truth.Average(r => r.MedianFrequencyHz), 0.93, 1.07);
        Assert.Equal(FatigueTrend.Falling, found[^1].Trend!.Direction);
    }

    [Fact]
    public void Long_rest_starts_a_set_and_is_part_of_no_repetition()
    {
        var found = Analyze(Curls with { Sets = 2, Repetitions = 4, LeadInSeconds = 10 });

        Assert.Equal([1, 1, 1, 1, 2, 2, 2, 2], found.Select(r => r.Set));
        Assert.All(found, r => Assert.InRange((r.End - r.Start) / Curls.RateHz, 2, 4.5));
    }

    [Fact]
    public void Cadence_quicker_than_the_usual_distance_loses_no_repetition() =>
        Assert.Equal(Curls.Repetitions, Analyze(Curls with { HoldSeconds = 0.8, RestSeconds = 0.7, RampSeconds = 0.3 }).Count);

    [Fact]
    public void Knock_hides_no_repetition()
    {
        double[] envelope = [0, 1, 0, 0, 1, 0, 0, 20, 0, 0, 1, 0];

        Assert.Equal([1, 4, 7, 10], new PeakRule(DistanceSeconds: 2).Find(envelope, rateHz: 1, usualPeak: 1));
    }

    [Fact]
    public void Rest_has_no_repetitions() => Assert.Empty(Analyze(Curls with { Repetitions = 0, DurationSeconds = 20 }));

    [Fact]
    public void Peaks_of_a_hold_are_marked_as_sustained()
    {
        var found = Analyze(Curls with { Repetitions = 1, HoldSeconds = 30 });

        Assert.True(found.Count(r => r.Sustained) >= Math.Max(5, found.Count - 1));
    }

    [Fact]
    public void Peak_needs_both_distance_and_prominence()
    {
        double[] envelope = [0, 10, 0, 9, 0, 0, 1, 0, 0, 8, 7, 7, 7.5, 0, 0, 3, 0];

        Assert.Equal([1, 9, 15], new PeakRule(DistanceSeconds: 3, Prominence: 0.2).Find(envelope, rateHz: 1));
    }

    [Fact]
    public void Filters_pass_the_band_with_no_delay_and_stop_mains_and_offset()
    {
        static double Sine(double hz, int i) => double.SinPi(2 * hz * i / 2000);
        float[] samples = [.. Enumerable.Range(0, 12_000).Select(i => (float)(100 + Sine(120, i) + Sine(50, i) + Sine(3, i)))];

        var signal = new ZeroPhaseSignal(samples, 2000, new Passband(20, 450), 50, []);

        Assert.All(Enumerable.Range(5000, 2000), i => Assert.Equal(Sine(120, i), signal.Samples[i], 0.005));
        Assert.Equal(2 / Math.PI, signal.Envelope[6000], 0.005);
    }

    private static List<Repetition> Analyze(SimulationOptions options) =>
        [.. WholeRecordingFatigue.Analyze(EmgSimulator.Generate(options), options.RateHz, AnalysisSettings.Default, new PeakRule()).OfType<Repetition>()];
}
