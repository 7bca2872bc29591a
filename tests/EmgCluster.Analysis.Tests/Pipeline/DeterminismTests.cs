using System.Security.Cryptography;
using System.Text;

namespace EmgCluster.Analysis.Tests.Pipeline;

public sealed class DeterminismTests
{
    private const string DigestVariable = "EMG_TEST_EXPECTED_DIGEST";

    [Fact]
    public void Any_cutting_into_blocks_with_a_save_and_restore_at_any_point_gives_identical_results() => ForEachSeed(60, seed =>
    {
        var (samples, rateHz, settings) = RoughSignal.For(seed);
        var random = new Random(seed);
        var (pipeline, cut) = (new ChannelPipeline(rateHz, settings), new Outcome(rateHz));
        var longest = random.GetItems([8, 100, 3000], 1)[0];
        for (var start = 0; start < samples.Length;)
        {
            var length = Math.Min(random.Next(longest), samples.Length - start);
            pipeline.Process(samples.AsSpan(start, length), cut);
            start += length;
            pipeline = random.Next(100) < longest ? ChannelPipeline.Restore(pipeline.Save(), settings) : pipeline;
        }

        pipeline.Complete(cut);
        var whole = Outcome.Of(samples, rateHz, settings);
        Assert.Equal(whole.Findings, cut.Findings);
        Assert.Equal(whole.Readings.Count, cut.Readings.Count);
        Assert.DoesNotContain(whole.Readings.Zip(cut.Readings), pair => pair.First != pair.Second);
    });

    [Fact]
    public void A_sink_may_save_its_pipeline_at_a_reading_and_gets_the_same_results_as_any_other() => ForEachSeed(10, seed =>
    {
        var (samples, rateHz, settings) = RoughSignal.For(seed);
        var pipeline = new ChannelPipeline(rateHz, settings);
        var sink = new SavingSink(pipeline, new Outcome(rateHz), readings: 103 + seed);

        pipeline.Process(samples, sink);

        var restored = ChannelPipeline.Restore(sink.State, settings);
        restored.Process(samples.AsSpan((int)restored.Position), sink.Before);
        restored.Complete(sink.Before);
        var whole = Outcome.Of(samples, rateHz, settings);
        Assert.Equal(whole.Findings, sink.Before.Findings);
        Assert.Equal(whole.Readings, sink.Before.Readings);
        Assert.Equal(whole.Readings.Take(sink.All.Count), sink.All);
    });

    [Fact]
    public void Skip_has_the_findings_of_as_many_lost_samples() => ForEachSeed(40, seed =>
    {
        var (samples, rateHz, settings) = RoughSignal.For(seed);
        var random = new Random(seed);
        var (at, count) = (random.Next(samples.Length), random.Next((int)(12 * rateHz)));
        var (pipeline, skipped) = (new ChannelPipeline(rateHz, settings), new Outcome(rateHz));
        pipeline.Process(samples.AsSpan(0, at), skipped);
        pipeline.Skip(count, skipped);
        pipeline = ChannelPipeline.Restore(pipeline.Save(), settings);
        pipeline.Process(samples.AsSpan(at), skipped);
        pipeline.Complete(skipped);

        var lost = Outcome.Of([.. samples[..at], .. Enumerable.Repeat(float.NaN, count), .. samples[at..]], rateHz, settings);
        Assert.Equal(lost.Findings, skipped.Findings);
        Assert.Equal(lost.Readings[^1], skipped.Readings[^1]);
    });

    [Fact]
    public void Contractions_are_in_order_and_every_number_is_finite() => ForEachSeed(100, seed =>
    {
        var (samples, rateHz, settings) = RoughSignal.For(seed);

        var outcome = Outcome.Of(samples, rateHz, settings);

        var contractions = outcome.Contractions;
        Assert.All(contractions, c => Assert.True(c.Start >= 0 && c.Start < c.End && c.End <= samples.Length));
        Assert.All(contractions.Zip(contractions.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Start));
        Assert.All(contractions, c => Assert.True(double.IsFinite(c.RmsAmplitude + c.PeakAmplitude + c.Energy + c.RiseSeconds + c.FallSeconds + (c.MedianFrequencyHz ?? 0))));
        Assert.DoesNotContain(outcome.Readings, r => !float.IsFinite(r.Envelope + r.Level + r.Threshold + r.PeakRate));
        Assert.Distinct(outcome.Findings.Select(finding => (finding.GetType().Name, finding.Start)));
    });

    /// <summary>The test runs itself again in a process in which the runtime may not use those instructions.</summary>
    [Fact]
    public async Task Results_are_the_same_bits_on_narrower_vectors_and_on_none()
    {
        var text = new StringBuilder();
        foreach (var (samples, rateHz, settings) in Enumerable.Range(0, 6).Select(RoughSignal.For))
        {
            var outcome = Outcome.Of(samples, rateHz, settings);
            text.AppendJoin('\n', outcome.Findings).AppendJoin('\n', outcome.Readings);
        }

        var digest = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())));
        if (Environment.GetEnvironmentVariable(DigestVariable) is { } expected)
        {
            Assert.Equal(expected, digest);
            return;
        }

        foreach (var instructions in new[] { "DOTNET_EnableAVX", "DOTNET_EnableHWIntrinsic" })
        {
            string[] arguments = [typeof(DeterminismTests).Assembly.Location, "-method", "*." + nameof(Results_are_the_same_bits_on_narrower_vectors_and_on_none)];
            using var child = new ChildProcess("dotnet", arguments, new Dictionary<string, string> { [instructions] = "0", [DigestVariable] = digest });
            await child.Finished();
            Assert.True(child.ExitCode == 0 && child.Output.Contains("Total: 1,", StringComparison.Ordinal), child.Output);
        }
    }

    private static void ForEachSeed(int count, Action<int> check) => Assert.All(Enumerable.Range(0, count), check);

    /// <summary>Saves the pipeline after so many readings, and keeps what came up to then.</summary>
    private sealed class SavingSink(ChannelPipeline pipeline, Outcome before, int readings) : IPipelineSink
    {
        public byte[] State { get; private set; } = [];

        public Outcome Before => before;

        public List<Reading> All { get; } = [];

        public void OnFinding(Finding finding) => before.Findings.AddRange(All.Count < readings ? [finding] : []);

        public void OnReading(in Reading reading)
        {
            All.Add(reading);
            if (All.Count == readings)
            {
                before.Readings.AddRange(All);
                State = pipeline.Save();
            }
        }
    }
}
