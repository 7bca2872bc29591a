using EmgCluster.Analysis;
using EmgCluster.Recordings;
using EmgCluster.Recordings.Simulation;
using EmgCluster.Reports.Folders;

namespace EmgCluster.Reports.Tests.Folders;

public sealed class FolderAnalysisTests : IAsyncLifetime
{
    private readonly TempFolder _folder = new();

    public async ValueTask InitializeAsync()
    {
        Directory.CreateDirectory(_folder.File("day 2"));
        await using (var file = File.Create(_folder.File("a.csv")))
        {
            await CsvWriter.WriteAsync(new MemoryRecording(1000, "uV", ("biceps", [.. EmgSimulator.Generate(new SimulationOptions { Repetitions = 1 })])), file);
        }

        File.Copy(_folder.File("a.csv"), _folder.File("day 2/a.CSV"));
    }

    public ValueTask DisposeAsync()
    {
        _folder.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public void Second_run_into_the_same_folder_takes_no_result_for_a_recording()
    {
        File.WriteAllText(_folder.File("._a.csv"), "what macOS leaves on a stick");
        Run();
        var first = File.ReadAllText(_folder.File("contractions.csv"));

        Assert.Equal([("a.csv", 1), ("day 2/a.CSV", 1)], Run().Select(result => (result.Path, result.ContractionCount ?? 0)));
        Assert.Equal(first, File.ReadAllText(_folder.File("contractions.csv")));
    }

    [Fact]
    public void File_that_fails_now_loses_its_earlier_report()
    {
        Run();
        File.WriteAllText(_folder.File("a.csv"), "nothing");

        Assert.Equal([true, false], Run().Select(result => result.Error is not null));
        Assert.Empty(Directory.GetFiles(_folder.File("reports")));
        Assert.Equal(2, Directory.GetFiles(_folder.File("reports/day 2")).Length);
    }

    [Fact]
    public void Interrupted_run_leaves_the_earlier_tables()
    {
        Run();
        var files = File.ReadAllText(_folder.File("files.csv"));

        Assert.ThrowsAny<OperationCanceledException>(() => Run(new CancellationToken(canceled: true)));

        Assert.Equal(files, File.ReadAllText(_folder.File("files.csv")));
        Assert.Empty(Directory.GetFiles(_folder.Path, "*.unfinished"));
    }

    [Fact]
    public void Someone_s_own_file_under_a_table_s_name_is_not_overwritten()
    {
        File.WriteAllText(_folder.File("channels.csv"), "muscle,side");

        Assert.Contains("channels.csv that emg did not write", Assert.Throws<RecordingException>(() => Run()).Message);
        Assert.Equal("muscle,side", File.ReadAllText(_folder.File("channels.csv")));
    }

    private List<FileResult> Run(CancellationToken? cancellation = null)
    {
        var results = new List<FileResult>();
        var recordings = new RecordingFolder(_folder.Path);
        using var output = new OutputFolder(_folder.Path);
        new FolderAnalysis((recording, observers, stop) => RecordingAnalyzer.Analyze(recording, new AnalysisSettings(), null, observers, stop), new RecordingOptions(), null, output)
            .Run(recordings, results.Add, null, cancellation ?? TestContext.Current.CancellationToken);
        return results;
    }
}
