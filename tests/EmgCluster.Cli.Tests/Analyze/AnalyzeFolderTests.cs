using System.Text.Json.Nodes;
using EmgCluster.Recordings;
using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Cli.Tests.Analyze;

public sealed class AnalyzeFolderTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly TempFolder _results = new();

    public void Dispose()
    {
        _folder.Dispose();
        _results.Dispose();
    }

    [Fact]
    public async Task Cohort_with_a_broken_file_gets_every_other_report_and_one_named_failure()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            await using var file = File.Create(_folder.File($"p{seed:000}.edf"));
            await EdfWriter.WriteAsync(Simulate(seed, seed % 2 == 0 ? "=1+1" : "<b>"), file, TestContext.Current.CancellationToken);
        }

        await File.WriteAllBytesAsync(_folder.File("p100 broken.edf"), (await File.ReadAllBytesAsync(_folder.File("p100.edf")))[..300]);

        using var emg = await ChildProcess.Emg("analyze", _folder.Path, "--out", _results.Path).Finished();

        Assert.Equal(2, emg.ExitCode);
        Assert.Matches(@"^Failed: p100 broken\.edf: .*ends within its header.*\r?\nAnalysed 200 of 201 files", emg.Error);
        Assert.Equal(200, Directory.GetFiles(_results.File("reports"), "*.html").Length);
        Assert.StartsWith("p100 broken.edf,failed,", Assert.Single(Rows("files.csv"), row => !row.Contains(",ok,", StringComparison.Ordinal)), StringComparison.Ordinal);
        Assert.Equal(Enumerable.Range(0, 200).Select(seed => $"p{seed:000}.edf,{(seed % 2 == 0 ? "'=1+1" : "<b>")}"), Rows("channels.csv").Select(row => string.Join(',', row.Split(',')[..2])));
        Assert.Equal(200, Rows("contractions.csv").Count());
        var page = await File.ReadAllTextAsync(_results.File("reports/p001.edf.html"));
        Assert.Contains("<h2>&lt;b&gt;</h2>", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>", page, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Rate_flag_serves_only_the_files_that_state_none()
    {
        var recording = Simulate(1, "biceps");
        await File.WriteAllLinesAsync(_folder.File("bare.txt"), recording.ReadChannel(0).Select(sample => FormattableString.Invariant($"{sample}")));
        await using (var file = File.Create(_folder.File("timed.csv")))
        {
            await CsvWriter.WriteAsync(recording, file, TestContext.Current.CancellationToken);
        }

        using var emg = await ChildProcess.Emg("analyze", _folder.Path, "--json", "--rate", "990").Finished();

        Assert.Equal(0, emg.ExitCode);
        Assert.Equal([("bare.txt", 990), ("timed.csv", 1000)], JsonNode.Parse(emg.Output)!["files"]!.AsArray().Select(file => ((string)file!["file"]!, (int)file["report"]!["channels"]![0]!["rate"]!)));
    }

    [Fact]
    public async Task Folder_without_recordings_says_what_is_looked_for()
    {
        using var emg = await ChildProcess.Emg("analyze", _folder.Path).Finished();

        Assert.Equal(2, emg.ExitCode);
        Assert.Contains(".c3d, .edf", emg.Error, StringComparison.Ordinal);
    }

    private static MemoryRecording Simulate(int seed, string channel) =>
        new(1000, "uV", (channel, [.. EmgSimulator.Generate(new SimulationOptions { Seed = seed, Repetitions = 1, HoldSeconds = 1, LeadInSeconds = 1.5 })]));

    private IEnumerable<string> Rows(string table) => File.ReadLines(_results.File(table)).Skip(1);
}
