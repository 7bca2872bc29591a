using System.Text.Json;

namespace EmgCluster.Cli.Tests.Bench;

public sealed class KernelCommandTests
{
    [Fact]
    public async Task Json_has_a_figure_for_the_chain_and_for_each_stage_and_twin()
    {
        using var emg = ChildProcess.Emg("bench", "kernel", "--json", "--rate", "500", "--seconds", "0.01");
        await emg.Finished();

        using var json = JsonDocument.Parse(emg.Output);
        var stages = json.RootElement.GetProperty("stages").EnumerateArray().ToList();
        Assert.Equal(json.RootElement.GetProperty("chains")[0].GetProperty("samplesPerSecond").GetDouble(), json.RootElement.GetProperty("samplesPerSecond").GetDouble());
        Assert.All(stages, stage => Assert.True(stage.GetProperty("samplesPerSecond").GetDouble() > 0));
        Assert.Contains(stages, stage => stage.GetProperty("name").GetString() == "Band-pass" && stage.GetProperty("scalarSamplesPerSecond").GetDouble() > 0);
    }

    [Theory]
    [InlineData("--rate", "50", "200 Hz to 10 kHz")]
    [InlineData("--seconds", "0", "from 0.01 to 60")]
    public async Task Value_out_of_range_is_refused_with_the_range(string flag, string value, string range)
    {
        using var emg = ChildProcess.Emg("bench", "kernel", flag, value);
        await emg.Finished();

        Assert.Equal(2, emg.ExitCode);
        Assert.Contains(range, emg.Error);
    }
}
