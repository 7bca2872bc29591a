using EmgCluster.Analysis;
using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Cli.Bench.Kernel;

/// <summary>The whole default chain, grading and fatigue included, fed as a file and as a ward feed it.</summary>
internal static class ChainWorkloads
{
    private const double FrameSeconds = 0.04;

    /// <exception cref="AnalysisException">The rate is out of range.</exception>
    public static IEnumerable<Workload> For(double rateHz)
    {
        ChannelPipeline.RequireRate(rateHz);
        var (clean, humming) = (Exercise(rateHz, humMicrovolts: 0), Exercise(rateHz, humMicrovolts: 50));
        var frame = (int)(FrameSeconds * rateHz);
        yield return Feed("16 channels, 4 s blocks", rateHz, clean, channels: 16, block: 100 * frame);
        yield return Feed("16 channels, 4 s blocks, with hum", rateHz, humming, channels: 16, block: 100 * frame);
        yield return Feed("16 channels, 40 ms frames", rateHz, clean, channels: 16, block: frame);
        yield return Feed("2,048 channels, 40 ms frames", rateHz, clean, channels: 2048, block: frame);
    }

    /// <summary>A simulated muscle that works for one second in four. Its end joins its start at rest.</summary>
    public static float[] Exercise(double rateHz, double humMicrovolts) => EmgSimulator.Generate(new SimulationOptions
    {
        RateHz = rateHz,
        DurationSeconds = 40,
        LeadInSeconds = 1,
        HoldSeconds = 1,
        RestSeconds = 3,
        HumMicrovolts = humMicrovolts,
    });

    /// <summary>The channels take turns, each at its own place in the signal, which goes round for ever.</summary>
    private static Workload Feed(string name, double rateHz, float[] signal, int channels, int block)
    {
        var pipelines = Enumerable.Range(0, channels).Select(_ => new ChannelPipeline(rateHz, AnalysisSettings.Default)).ToArray();
        var places = Enumerable.Range(0, channels).Select(channel => (int)(7919L * channel % signal.Length)).ToArray();
        float[] looped = [.. signal, .. signal.AsSpan(0, block)];
        var turns = Math.Max(1, 500_000 / (channels * block));
        var sink = new IdleSink();
        return new Workload(name, () =>
        {
            for (var turn = 0; turn < turns; turn++)
            {
                for (var channel = 0; channel < channels; channel++)
                {
                    pipelines[channel].Process(looped.AsSpan(places[channel], block), sink);
                    places[channel] = (places[channel] + block) % signal.Length;
                }
            }

            return (long)turns * channels * block;
        });
    }
}
