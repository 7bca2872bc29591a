using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Tests.Pipeline;
using EmgCluster.Analysis.Tracking;

namespace EmgCluster.Analysis.Tests.Tracking;

public sealed class MixtureTrackerTests(ITestOutputHelper output)
{
    /// <summary>Each moving RMS reads the same conditioned signal, and all are judged every 10 ms against the level that it truly had.</summary>
    [Theory]
    [InlineData(1000, 0.2, 1)]
    [InlineData(1000, 0.5, 3)]
    [InlineData(2000, 0.5, 3)]
    [InlineData(1000, 2, 6)]
    public void Error_on_random_steps_over_40_dB_is_at_most_three_quarters_of_the_best_moving_RMS(double rateHz, double shortestSeconds, double longestSeconds)
    {
        var random = new Random(1);
        var levels = Enumerable.Range(0, 100)
            .SelectMany(_ => Enumerable.Repeat(Math.Pow(10, 2 * random.NextDouble()), (int)(rateHz * double.Lerp(shortestSeconds, longestSeconds, random.NextDouble()))))
            .ToArray();
        var (pipeline, outcome, conditioned) = (new ChannelPipeline(rateHz, AnalysisSettings.Default), new Outcome(rateHz), new ConditionedSignal());
        pipeline.Attach(conditioned);
        pipeline.Process([.. levels.Select(level => (float)(level * MadeSignal.Normal(random)))], outcome);

        var energy = new double[conditioned.Samples.Length + 1];
        var passed = 0.0;
        for (var i = 0; i < conditioned.Samples.Length; i++)
        {
            energy[i + 1] = energy[i] + Math.Pow(conditioned.Samples[i], 2);
            passed += Math.Min(Math.Pow(conditioned.Samples[i] / levels[i], 2), 20) / conditioned.Samples.Length;
        }

        var readings = outcome.Readings.Skip(50).Where(reading => !reading.Masked).ToList();
        double Error(Func<Reading, double> level) => readings.Average(reading => Math.Abs(20 * Math.Log10(level(reading) / (levels[reading.Position - 1] * Math.Sqrt(passed)))));
        var tracker = Error(reading => reading.Level);
        var best = Enumerable.Range(2, 49).Select(hops => hops * (int)rateHz / 100)
            .Min(window => Error(reading => Math.Sqrt((energy[reading.Position] - energy[reading.Position - window]) / window)));
        output.WriteLine($"{rateHz} Hz, steps of {shortestSeconds} to {longestSeconds} s: tracker {tracker:F2} dB, best moving RMS {best:F2} dB, ratio {tracker / best:F2}");
        Assert.InRange(tracker / best, 0, 0.75);
    }

    [Fact]
    public void Vector_tracker_follows_its_scalar_twin()
    {
        var random = new Random(1);
        var vector = default(MixtureTracker);
        for (var hop = 0; hop < 5000; hop++)
        {
            var (scalar, power) = (vector, (float)(Math.Pow(10, hop / 70 % 5) * (0.5 + random.NextDouble())));
            Assert.Equal(1, vector.Update(power) / scalar.UpdateScalar(power), 1e-4);
            Assert.Equal(1, vector.Update(power) / scalar.UpdateScalar(power), 1e-4);
        }
    }

    [Fact]
    public void Level_recovers_from_silence_and_from_the_largest_power()
    {
        var tracker = default(MixtureTracker);
        foreach (var power in new[] { 0, 1e30f, 0, 1e-20f, 4 })
        {
            var levels = Enumerable.Range(0, 1000).Select(_ => tracker.Update(power)).ToList();

            Assert.DoesNotContain(levels, level => !float.IsFinite(level));
            Assert.Equal(Math.Sqrt(power), levels[^1], (0.01 * Math.Sqrt(power)) + 1e-15);
        }
    }
}
