using System.Text.Json.Nodes;

namespace EmgCluster.EndToEnd.Tests.Faults;

public class WardBenchTests
{
    [Fact]
    public async Task Ward_benchmark_runs_a_programme_on_every_bed_and_finds_each_sample_stored()
    {
        using var run = await ChildProcess.Emg(
            "bench", "ward", "--beds", "2", "--channels", "2", "--warm-up", "0", "--seconds", "2", "--programme", "--json").Finished();

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        var result = JsonNode.Parse(run.Output)!;
        Assert.Equal((true, 0), ((bool)result["programme"]!, (int)result["lostSamples"]!));
        Assert.InRange((int)result["sentSamples"]!, 15_000, 16_000);
        Assert.Equal(10, result["p99LatencyMsOverTime"]!.AsArray().Count);
    }
}
