using System.Text;
using EmgCluster.Analysis;
using EmgCluster.Recordings;
using EmgCluster.Reports.Html;
using EmgCluster.Reports.Tables;

namespace EmgCluster.Reports.Folders;

/// <summary>The folder that results go to: the tables, and a page and a JSON report for each recording. An earlier run's tables are replaced only once the new ones are whole.</summary>
internal sealed class OutputFolder : IDisposable
{
    private const string Unfinished = ".unfinished";
    private const string FilesHeader = "file,status,format,channel_count,duration_s,contraction_count,report,version,message";

    private readonly string _root;
    private readonly Dictionary<string, FileStream> _tables = [];

    /// <exception cref="RecordingException">The folder cannot be written, or holds someone else's file under the name of a table.</exception>
    public OutputFolder(string path)
    {
        try
        {
            _root = Directory.CreateDirectory(path).FullName;
            Start("files", FilesHeader.Split(','));
            foreach (var table in ReportTables.All)
            {
                Start(table.Name, ["file", .. table.Columns]);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Dispose();
            throw new RecordingException($"Results cannot be written to {path}: {e.Message} Give another folder with --out.", e);
        }
    }

    /// <summary>Whether a file is a table that was written here, by this run or an earlier one, and so no recording.</summary>
    public static bool IsTable(string path)
    {
        var name = Path.GetFileName(path);
        var start = name == "files.csv" ? "file,status," : ReportTables.All.Any(table => name == table.Name + ".csv") ? "file,channel," : null;
        return start is not null && new FileInfo(path) is { Exists: true, Length: > 0 } && File.ReadLines(path).FirstOrDefault()?.StartsWith(start, StringComparison.Ordinal) == true;
    }

    /// <summary>Analyses a recording, and writes its page and its JSON report. Several may be written at the same time.</summary>
    /// <param name="path">What to call the recording: its path within the folder that is analysed.</param>
    /// <param name="channels">The choices that <paramref name="analysis"/> makes.</param>
    public FileResult WriteReports(string path, Recording recording, RecordingAnalysis analysis, IReadOnlyList<string>? channels, CancellationToken cancellation)
    {
        var (report, traces) = ChannelTrace.Analyze(recording, analysis, channels, cancellation);
        var page = Path.Combine(_root, PageOf(path));
        Directory.CreateDirectory(Path.GetDirectoryName(page)!);
        File.WriteAllText(page, HtmlReport.Build(report, traces, ReportHeading.Of(recording, path), recording.Annotations));
        using var json = File.Create(Path.ChangeExtension(page, ".json"));
        AnalysisJson.Write(json, report);
        return new FileResult(path, recording.Format, report);
    }

    /// <summary>Writes all that a folder of this one recording would give.</summary>
    public AnalysisReport WriteAlone(Recording recording, RecordingAnalysis analysis, IReadOnlyList<string>? channels, CancellationToken cancellation)
    {
        var result = WriteReports(recording.Name, recording, analysis, channels, cancellation);
        Add(result);
        Complete();
        return result.Report!;
    }

    /// <summary>Adds a file's rows to the tables.</summary>
    public void Add(FileResult result)
    {
        var report = result.Report;
        var message = result.Error ?? string.Join(' ', report!.Notes);
        Append("files", new CsvTable().Row(
            result.Path, report is null ? "failed" : "ok", result.Format, report?.Channels.Count, result.Seconds, result.ContractionCount, report is null ? null : PageOf(result.Path), AnalysisReport.ProductVersion, message));
        if (report is null)
        {
            // An earlier run's reports would pass for this one's.
            if (new FileInfo(Path.Combine(_root, PageOf(result.Path))) is { Exists: true } stale)
            {
                stale.Delete();
                File.Delete(Path.ChangeExtension(stale.FullName, ".json"));
            }

            return;
        }

        foreach (var table in ReportTables.All)
        {
            var rows = new CsvTable();
            table.AddRows(rows, report, result.Path);
            Append(table.Name, rows);
        }
    }

    /// <summary>Puts the tables in place.</summary>
    public void Complete()
    {
        foreach (var table in _tables.Values)
        {
            table.Dispose();
            File.Move(table.Name, table.Name[..^Unfinished.Length], overwrite: true);
        }
    }

    public void Dispose()
    {
        foreach (var table in _tables.Values)
        {
            table.Dispose();
            File.Delete(table.Name);
        }
    }

    // The recording's extension stays, so that walk.c3d and walk.csv each have a page.
    private static string PageOf(string recordingPath) => $"reports/{recordingPath}.html";

    private void Start(string name, IEnumerable<string> columns)
    {
        var path = Path.Combine(_root, name + ".csv");
        if (File.Exists(path) && !IsTable(path))
        {
            throw new IOException($"It has a {name}.csv that emg did not write, which would be lost.");
        }

        _tables[name] = File.Create(path + Unfinished);
        Append(name, new CsvTable().Row(columns));
    }

    private void Append(string name, CsvTable rows) => _tables[name].Write(Encoding.UTF8.GetBytes(rows.Take()));
}
