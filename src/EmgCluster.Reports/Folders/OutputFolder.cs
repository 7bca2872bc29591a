using System.Text;
using EmgCluster.Analysis;
using EmgCluster.Recordings;
using EmgCluster.Reports.Html;
using EmgCluster.Reports.Studies;
using EmgCluster.Reports.Tables;

namespace EmgCluster.Reports.Folders;

/// <summary>
/// The folder that results go to: the tables, an index, and a page and a JSON report for each recording.
/// An earlier run's tables are replaced only once the new ones are whole.
/// </summary>
internal sealed class OutputFolder<TReport> : IDisposable
    where TReport : class, IFileReport
{
    private const string Unfinished = ".unfinished";
    private const int FlushLength = 1 << 16;

    private readonly FileJob<TReport> _job;
    private readonly IReadOnlyList<string> _fields;
    private readonly Dictionary<string, FileStream> _files = [];
    private readonly List<FileResult> _results = [];

    /// <param name="fields">The study's design, whose columns end every table.</param>
    /// <exception cref="RecordingException">
    /// The folder cannot be written, or holds someone else's file under the name of a table.
    /// </exception>
    public OutputFolder(string path, FileJob<TReport> job, IReadOnlyList<string>? fields = null)
    {
        _job = job;
        _fields = fields ?? [];
        try
        {
            Root = Directory.CreateDirectory(path).FullName;
            StartTable(
                Own("files"),
                ["file", "status", "format", "channel_count", "duration_s", $"{job.Counted}_count", "report", "version", "message"]);
            foreach (var table in job.Tables)
            {
                StartTable(table.Name, ["file", .. table.Columns]);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            Dispose();
            throw new RecordingException($"Results cannot be written to {path}: {e.Message} Give another folder with --out.", e);
        }
    }

    public string Root { get; }

    /// <summary>Writes a recording's page and its JSON report. Several may be written at the same time.</summary>
    public void WriteReports(FileTask task, IReadOnlyList<string> place, TReport report)
    {
        var page = Path.Combine(Root, PageOf(task.Path));
        Directory.CreateDirectory(Path.GetDirectoryName(page)!);
        var heading = ReportHeading.Of(task.Recording, task.Path);
        File.WriteAllText(page, report.Page(heading with { Facts = [.. _fields.Zip(place), .. heading.Facts] }));
        using var json = File.Create(Path.ChangeExtension(page, ".json"));
        report.WriteJson(json);
    }

    /// <summary>Writes the reports and tables of a recording that is analysed by itself.</summary>
    public void WriteAlone(FileTask task, TReport report)
    {
        WriteReports(task, [], report);
        Add(new FileResult(task.Path, task.Recording.Format, report.Digest), report);
        PutInPlace();
    }

    /// <summary>Adds a file's rows to the tables.</summary>
    public void Add(FileResult result, TReport? report)
    {
        _results.Add(result);
        var digest = result.Digest;
        var page = report is null ? null : PageOf(result.Path);
        var message = result.Error ?? string.Join(' ', digest!.Notes);
        var status = report is null ? "failed" : "ok";
        var version = AnalysisReport.ProductVersion;
        object?[] row = [status, result.Format, digest?.ChannelCount, digest?.Seconds, digest?.Count, page, version, message];
        AddRows(Own("files"), result, [row]);
        if (report is not null)
        {
            foreach (var table in _job.Tables)
            {
                AddRows(table.Name, result, table.Rows(report));
            }
        }
        else if (new FileInfo(Path.Combine(Root, PageOf(result.Path))) is { Exists: true } stale)
        {
            // An earlier run's reports would pass for this one's.
            stale.Delete();
            File.Delete(Path.ChangeExtension(stale.FullName, ".json"));
        }
    }

    /// <summary>Writes a folder's summary and index, and puts them and the tables in place.</summary>
    public void Complete(string title, StudySummary? summary)
    {
        if (summary is not null)
        {
            Start(Own("summary"), ".csv").Write(Encoding.UTF8.GetBytes(summary.ToCsv()));
        }

        var index = new CohortIndex(title, _job.Counted, _fields, _results, PageOf).Build(summary, _job.Headlines);
        Start(Own("index"), ".html").Write(Encoding.UTF8.GetBytes(index));
        PutInPlace();
    }

    public void Dispose()
    {
        foreach (var file in _files.Values)
        {
            file.Dispose();
            File.Delete(file.Name);
        }
    }

    private string Own(string name) => _job.Name is { } command ? $"{command}-{name}" : name;

    // The recording's extension stays, so that walk.c3d and walk.csv each have a page.
    private string PageOf(string recordingPath) => $"reports/{recordingPath}{(_job.Name is { } command ? "." + command : "")}.html";

    private void StartTable(string name, IReadOnlyList<string> columns) =>
        Start(name, ".csv").Write(Encoding.UTF8.GetBytes(new CsvTable().Row(StudyDesign.After(columns, _fields)).Take()));

    private FileStream Start(string name, string extension)
    {
        // Scripts look for the report's tables under their plain names, so those never move. Any other table, such as events,
        // takes another name if a person's own file has the plain one.
        var mayMove = name != "files" && ReportTables.All.All(table => table.Name != name);
        string[] names = mayMove ? [name, OutputNames.Fallback + name] : [name];
        var path = names.Select(each => Path.Combine(Root, each + extension))
            .FirstOrDefault(each => !File.Exists(each) || OutputNames.IsResult(each))
            ?? throw new IOException($"It has a {name}{extension} that emg did not write, which would be lost.");
        _files[name] = File.Create(path + Unfinished);
        return _files[name];
    }

    private void AddRows(string name, FileResult result, IEnumerable<IReadOnlyList<object?>> rows)
    {
        var text = new CsvTable();
        var place = _fields.Select((_, i) => result.Place.ElementAtOrDefault(i)).ToList();
        foreach (var row in rows)
        {
            if (text.Row([result.Path, .. row, .. place]).Length >= FlushLength)
            {
                _files[name].Write(Encoding.UTF8.GetBytes(text.Take()));
            }
        }

        _files[name].Write(Encoding.UTF8.GetBytes(text.Take()));
    }

    private void PutInPlace()
    {
        foreach (var file in _files.Values)
        {
            file.Dispose();
            File.Move(file.Name, file.Name[..^Unfinished.Length], overwrite: true);
        }
    }
}
