using EmgCluster.Analysis.Tests.Pipeline;
using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Analysis.Tests.Detection;

public sealed class AutoDetectorTests
{
    public static TheoryData<double> Rates => [199, 250, 512, 990, 1925.93, 10_000];

    [Theory]
    [MemberData(nameof(Rates))]
    public void Bursts_are_found_at_any_rate_under_an_offset_of_60_mV(double rateHz)
    {
        var signal = new MadeSignal(rateHz).Rest(1).Repeat(5).Change((_, x) => x + 60_000);

        signal.Analyze().AssertSpans(signal.Bursts, tolerance: rateHz < 500 ? 0.08 : 0.04);
    }

    [Theory]
    [MemberData(nameof(Rates))]
    public void Rest_holds_no_contraction(double rateHz) => Assert.Empty(new MadeSignal(rateHz).Rest(60).Analyze().Contractions);

    [Theory]
    [MemberData(nameof(Rates))]
    public void Onset_at_20_dB_is_announced_within_80_ms_of_samples_given(double rateHz)
    {
        var signal = new MadeSignal(rateHz).Rest(1).Repeat(20, burstSeconds: 0.4, restSeconds: 0.8);
        var (samples, pipeline, outcome) = (signal.Samples, new ChannelPipeline(rateHz, AnalysisSettings.Default), new Outcome(rateHz));
        var onTime = 0;
        foreach (var (index, burst) in signal.Bursts.Index())
        {
            pipeline.Process(samples.AsSpan((int)pipeline.Position..(int)((burst.Start + 0.08) * rateHz)), outcome);
            onTime += outcome.Findings.OfType<Onset>().Count() == index + 1 ? 1 : 0;
        }

        // A hop of two or three samples now and then falls on a zero crossing.
        Assert.InRange(onTime, rateHz < 500 ? 15 : 20, 20);
    }

    [Fact]
    public void Burst_6_dB_over_the_noise_is_found()
    {
        var signal = new MadeSignal().Rest(2).Repeat(10, rms: 2);

        signal.Analyze().AssertSpans(signal.Bursts, tolerance: 0.06);
    }

    [Fact]
    public void Hold_of_two_minutes_stays_one_contraction_while_it_fades()
    {
        var signal = new MadeSignal().Rest(2).Burst(120, rms: 12).Rest(2).Change((t, x) => t is > 2 and < 122 ? x * (1 - (t / 200)) : x);

        signal.Analyze().AssertSpans(signal.Bursts);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void Contractions_under_way_at_both_ends_are_kept_and_measured_without_the_hum(double hum)
    {
        var signal = new MadeSignal().Repeat(2, burstSeconds: 1.5).Burst(1).Hum(50, hum);

        var outcome = signal.Analyze();

        outcome.AssertSpans(signal.Bursts);
        Assert.Equal(10, outcome.Contractions[0].RmsAmplitude, 1.5);
    }

    [Fact]
    public void Recording_that_is_all_hold_is_a_contraction_only_beside_a_known_MVC()
    {
        var signal = new MadeSignal().Burst(3);

        Assert.Empty(signal.Analyze().Contractions);
        signal.Analyze(new AnalysisSettings { Mvc = new(20) }).AssertSpans(signal.Bursts);
    }

    [Fact]
    public void Dip_shorter_than_the_gap_stays_one_contraction_and_a_longer_one_does_not() =>
        new MadeSignal().Rest(1).Burst(0.6).Rest(0.12).Burst(0.6).Rest(0.3).Burst(0.6).Rest(1).Analyze().AssertSpans([(1, 2.32), (2.62, 3.22)]);

    [Fact]
    public void Repetitions_of_a_muscle_that_never_rests_are_split_at_the_valleys()
    {
        var signal = new MadeSignal().Rest(1);
        for (var i = 0; i < 6; i++)
        {
            signal.Burst(1.2, rms: 100).Tone(0.8, i < 5 ? 22 : 0);
        }

        signal.Analyze().AssertSpans(signal.Bursts, tolerance: 0.1);
    }

    [Fact]
    public void Hold_that_sags_to_half_is_not_split() =>
        new MadeSignal().Rest(1).Tone(2, 100).Tone(1, 55).Tone(2, 100).Rest(1).Analyze().AssertSpans([(1, 6)]);

    [Fact]
    public void Effort_that_rises_out_of_a_long_low_lead_in_is_a_contraction_of_its_own() =>
        new MadeSignal().Rest(1).Tone(2, 4).Tone(1, 80).Rest(1).Analyze().AssertSpans([(1, 3), (3, 4)]);

    [Theory]
    [InlineData(10)]
    [InlineData(0.1)]
    public void Noise_floor_may_drift_by_20_dB_in_a_minute(double change)
    {
        var signal = new MadeSignal().Rest(2).Repeat(20, burstSeconds: 1.5, rms: 6).Change((t, x) => x * Math.Pow(change, t / 60));

        signal.Analyze().AssertSpans(signal.Bursts, tolerance: 0.08);
    }

    [Theory]
    [InlineData(250, 40)]
    [InlineData(1000, 10)]
    [InlineData(1000, 40)]
    [InlineData(2000, 150)]
    public void Heartbeats_are_no_contractions(double rateHz, double height) => Assert.Empty(new MadeSignal(rateHz).Rest(40).Heartbeat(height).Analyze().Contractions);

    [Theory]
    [InlineData(3)]
    [InlineData(1000)]
    public void Hum_from_the_first_sample_opens_no_contraction(double amplitude)
    {
        var signal = new MadeSignal().Rest(2).Repeat(3, rms: 20).Hum(59.95, amplitude);

        // Hum far stronger than the muscle drags the canceller a little, for one block after each burst.
        signal.Analyze().AssertSpans(signal.Bursts, tolerance: amplitude > 100 ? 0.12 : 0.04);
    }

    [Fact]
    public void Converter_too_coarse_to_show_the_noise_makes_no_artifact()
    {
        var signal = new MadeSignal().Rest(2).Repeat(5, rms: 20).Change((_, x) => Math.Round(x / 3));

        var outcome = signal.Analyze();

        outcome.AssertSpans(signal.Bursts);
        Assert.DoesNotContain(outcome.Artifacts, artifact => artifact.Start > 0);
    }

    [Fact]
    public void Envelope_input_skips_the_filters_and_has_no_spectrum()
    {
        var outcome = new MadeSignal().Rest(4).Change((t, x) => (t is >= 1 and < 2.5 ? 50 : 5) + (0.1 * x)).Analyze(new AnalysisSettings { InputIsEnvelope = true });

        outcome.AssertSpans([(1, 2.5)]);
        Assert.Equal(50, outcome.Contractions[0].MeanAmplitude, 1.0);
        Assert.Null(outcome.Contractions[0].MedianFrequencyHz);
    }

    [Theory]
    [InlineData(500, 0.1, 0)]
    [InlineData(1000, 0.6, 0)]
    [InlineData(2000, 1.0, 100)]
    public void Simulated_motor_units_give_their_true_repetitions_and_no_artifact(double rateHz, double effort, double hum)
    {
        var options = new SimulationOptions { RateHz = rateHz, Effort = effort, HumMicrovolts = hum, MedianFrequencyFall = 0.3 };

        var outcome = Outcome.Of(EmgSimulator.Generate(options), rateHz);

        outcome.AssertSpans([.. new EmgSimulator(options).Truth.Repetitions.Select(truth => (truth.StartSeconds, truth.EndSeconds))], tolerance: 0.08);
        Assert.Empty(outcome.Artifacts);
    }
}
