using System.Text.Json.Nodes;

namespace EmgCluster.Cli.Tests.Inspect;

public sealed class InspectCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Json_lists_every_channel_with_the_values_that_another_reader_gave()
    {
        const string Name = "c3d/cometa_zero_points.c3d";
        var expected = JsonNode.Parse(await File.ReadAllTextAsync(SharedData.PathOf("manifest.json")))!.AsArray().Single(entry => (string?)entry!["path"] == Name)!["expected"]!;

        using var emg = await ChildProcess.Emg("inspect", SharedData.PathOf(Name), "--json").Finished();

        var channels = JsonNode.Parse(emg.Output)!["channels"]!.AsArray();
        Assert.Equal(expected["labels"]!.AsArray().GetValues<string>(), channels.Select(channel => (string)channel!["name"]!));
        Assert.Equal(expected["units"]!.AsArray().GetValues<string>().Select(unit => (unit, unit == "uV")), channels.Select(channel => ((string)channel!["unit"]!, (bool)channel["isEmg"]!)));
        Assert.Equal(((double)expected["analog_rate"]!, (int)expected["samples_per_channel"]!), ((double)channels[0]!["rate"]!, (int)channels[0]!["sampleCount"]!));
        Assert.Equal((double)expected["probe"]!["mean"]!, (double)channels[0]!["mean"]!, 1e-4);
        Assert.Equal((double)expected["probe"]!["rms"]!, (double)channels[0]!["rms"]!, 1e-4);
    }

    [Theory]
    [InlineData("c3d/no_analog.c3d", 2, "no analog channels")]
    [InlineData("c3d/motionanalysis_rate_mismatch.c3d", 0, "ANALOG:RATE is 1000 Hz")]
    [InlineData("text/myo_armband.txt", 2, "Pass --rate")]
    public async Task Fault_of_a_file_is_named_on_standard_error(string name, int exitCode, string cause)
    {
        using var emg = await ChildProcess.Emg("inspect", SharedData.PathOf(name), "--json").Finished();

        Assert.Equal(exitCode, emg.ExitCode);
        Assert.Contains(cause, emg.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Table_leaves_missing_samples_out_of_the_statistics_under_a_German_locale()
    {
        await File.WriteAllTextAsync(_folder.File("grip.csv"), "EMG (mV);Force (N)\n0,5;1\nNaN;2\n-0,5;3\n");
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "emg.dll"), "inspect", _folder.File("grip.csv"), "--rate", "1925.93"];

        using var emg = await new ChildProcess("dotnet", arguments, new Dictionary<string, string> { ["LC_ALL"] = "de_DE.UTF-8" }).Finished();

        Assert.StartsWith("grip.csv: text, 2 channels, 1 taken for EMG", emg.Output, StringComparison.Ordinal);
        Assert.Matches(@"(?m)^1 +EMG +emg +mV +1925\.93 +3 +1 +0\.00 +0 +0\.5\r?$", emg.Output);
    }
}
