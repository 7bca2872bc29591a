using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Tests.Pipeline;

public sealed class ChannelPipelineTests
{
    private static readonly AnalysisSettings Default = AnalysisSettings.Default;

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(20_000)]
    [InlineData(double.NaN)]
    public void Impossible_rate_is_refused_with_the_range(double rateHz) =>
        Assert.Contains("200 Hz to 10 kHz", Assert.Throws<AnalysisException>(() => new ChannelPipeline(rateHz, Default)).Message);

    [Theory]
    [InlineData(0f, SignalQuality.Flat)]
    [InlineData(512f, SignalQuality.Flat)]
    [InlineData(float.NaN, SignalQuality.DroppingOut)]
    [InlineData(float.MaxValue, SignalQuality.DroppingOut)]
    public void Channel_of_one_value_has_no_contraction_and_says_why(float value, SignalQuality quality)
    {
        var outcome = Outcome.Of([.. Enumerable.Repeat(value, 10_000)], 1000);

        Assert.Empty(outcome.Contractions);
        Assert.Equal((quality, true), (outcome.Verdict.Quality, outcome.Verdict.IsBad));
        Assert.Equal((0, 10_000), (Assert.Single(outcome.Artifacts).Start, outcome.Artifacts[0].End));
        Assert.All(outcome.Readings, reading => Assert.Equal(0, reading.Envelope + reading.Level));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(11, 2)]
    public void Stream_of_a_few_samples_gives_a_reading_for_each_hop_begun(int count, int readings)
    {
        var outcome = Outcome.Of(new MadeSignal().Rest(1).Samples[..count], 1000);

        Assert.Empty(outcome.Contractions);
        Assert.Equal(readings, outcome.Readings.Count);
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e13)]
    public void Extreme_units_give_the_same_contractions(double gain)
    {
        var signal = new MadeSignal(2000).Rest(1).Repeat(2);
        var usual = signal.Analyze();

        var scaled = signal.Change((_, x) => gain * x).Analyze();

        scaled.AssertSpans(usual.Spans, tolerance: 0.002);
        Assert.Equal(usual.Contractions[0].RmsAmplitude, scaled.Contractions[0].RmsAmplitude / gain, 0.05);
    }

    [Fact]
    public void Reading_k_ends_at_the_ceiling_of_k_hundredths_of_the_rate()
    {
        var outcome = new MadeSignal(1925.93).Rest(1.1).Analyze();

        Assert.Equal(Enumerable.Range(1, 100).Select(k => (long)Math.Ceiling(k * 19.2593)), outcome.Readings.Take(100).Select(reading => reading.Position));
    }

    [Theory]
    [InlineData(7)]
    [InlineData(3650)]
    public void Stream_that_is_days_old_analyses_as_a_new_one_does_with_no_more_state(int days)
    {
        var signal = new MadeSignal(2000).Rest(2).Repeat(3).Hum(50, 20);
        var (young, old, outcome) = (new ChannelPipeline(2000, Default), new ChannelPipeline(2000, Default), new Outcome(2000));
        young.Process(signal.Samples, new Outcome(2000));

        old.Skip(days * 86_400L * 2000, outcome);
        old.Process(signal.Samples, outcome);

        outcome.AssertSpans([.. signal.Bursts.Select(burst => (burst.Start + (days * 86_400.0), burst.End + (days * 86_400.0)))]);
        Assert.InRange(outcome.Readings.Count, 900, 1400);
        Assert.Equal(young.Latest.Level, old.Latest.Level, 0.1);
        Assert.Equal(young.Save().Length, old.Save().Length);
    }

    [Fact]
    public void State_stays_small_and_finite_through_hours_of_work()
    {
        var samples = new MadeSignal(500).Rest(1).Repeat(10).Rest(1).Hum(50, 20).Samples;
        var (pipeline, sink) = (new ChannelPipeline(500, Default), new FindingCollector());
        for (var round = 0; round < 400; round++)
        {
            pipeline.Process(samples, sink);
            Assert.InRange(pipeline.Save().Length, 1, 10_000);
        }

        Assert.Equal(4000, sink.Findings.OfType<Contraction>().Count());
        Assert.InRange(pipeline.Latest.Level, 0.5, 1.5);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(long.MaxValue)]
    public void Skip_out_of_range_is_refused_and_changes_nothing(long count)
    {
        var pipeline = new ChannelPipeline(1000, Default);

        Assert.Throws<AnalysisException>(() => pipeline.Skip(count, new FindingCollector()));
        Assert.Equal(0, pipeline.Position);
    }

    [Fact]
    public void Damaged_state_is_refused()
    {
        var state = new ChannelPipeline(1000, Default).Save();
        var flipped = state.ToArray();
        flipped[state.Length / 2] ^= 1;

        Assert.All([[], state[..^1], flipped], (byte[] bad) => Assert.Contains("damaged", Assert.Throws<AnalysisException>(() => ChannelPipeline.Restore(bad, Default)).Message));
    }

    [Fact]
    public void State_of_another_version_is_refused_by_its_number()
    {
        var state = new ChannelPipeline(1000, Default).Save();
        state[0] = 99;
        BitConverter.TryWriteBytes(state.AsSpan(^4), StateWriter.Checksum(state.AsSpan(..^4)));

        Assert.Contains("version 99", Assert.Throws<AnalysisException>(() => ChannelPipeline.Restore(state, Default)).Message);
    }

    [Fact]
    public void New_settings_apply_from_then_on_and_keep_an_open_contraction()
    {
        var signal = new MadeSignal().Rest(1).Burst(2).Rest(1).Burst(1, rms: 4).Rest(1);
        var (pipeline, outcome) = (new ChannelPipeline(1000, Default), new Outcome(1000));
        var byMvc = new AnalysisSettings { Detector = DetectorKind.Mvc, Mvc = new(28) };

        pipeline.Process(signal.Samples.AsSpan(..2000), outcome);
        pipeline.Reconfigure(byMvc);
        pipeline = ChannelPipeline.Restore(pipeline.Save(), byMvc);
        pipeline.Process(signal.Samples.AsSpan(2000..), outcome);

        outcome.AssertSpans([(1, 3)]);
    }

    [Fact]
    public void Settings_that_cannot_run_live_leave_the_old_ones_in_force()
    {
        var signal = new MadeSignal().Rest(1).Repeat(1);
        var (pipeline, outcome) = (new ChannelPipeline(1000, Default), new Outcome(1000));

        Assert.Throws<AnalysisException>(() => pipeline.Reconfigure(new AnalysisSettings { Detector = DetectorKind.Peak }));
        Assert.Throws<AnalysisException>(() => pipeline.Reconfigure(new AnalysisSettings { Detector = DetectorKind.Mvc }));
        pipeline.Process(signal.Samples, outcome);

        outcome.AssertSpans(signal.Bursts);
    }

    [Fact]
    public void Samples_between_findings_allocate_nothing()
    {
        var samples = new MadeSignal(2000).Rest(3).Repeat(2, burstSeconds: 3, restSeconds: 3).Hum(50, 20).Samples;
        var (pipeline, sink) = (new ChannelPipeline(2000, Default), new FindingCollector());
        pipeline.Process(samples, sink);

        // What the pipeline allocates comes in every pass. The runtime itself allocates now and then, as when it compiles a method again.
        var passes = Enumerable.Range(0, 3).Select(_ => Pass()).ToList();

        Assert.Contains(passes, pass => pass.Bytes == 0);
        Assert.InRange(passes[0].QuietFrames, 340, 375);

        (int QuietFrames, long Bytes) Pass()
        {
            var (quietFrames, bytes) = (0, 0L);
            for (var start = 0; start < samples.Length; start += 80)
            {
                var (findings, allocated) = (sink.Findings.Count, GC.GetAllocatedBytesForCurrentThread());
                pipeline.Process(samples.AsSpan(start, 80), sink);
                if (sink.Findings.Count == findings)
                {
                    quietFrames++;
                    bytes += GC.GetAllocatedBytesForCurrentThread() - allocated;
                }
            }

            return (quietFrames, bytes);
        }
    }
}
