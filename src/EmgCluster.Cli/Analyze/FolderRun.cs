using System.Text.Json;
using EmgCluster.Analysis;
using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;
using EmgCluster.Reports.Folders;
using Spectre.Console;

namespace EmgCluster.Cli.Analyze;

/// <summary><c>emg analyze FOLDER</c>: progress and failures on standard error, and a line or a report for each file on standard output.</summary>
internal sealed class FolderRun(FileAnalysis analysis, double? rate, string? outPath)
{
    private readonly List<Summary> _summaries = [];

    public int Run(string path, bool json, CancellationToken cancellation)
    {
        var folder = new RecordingFolder(path);
        if (folder.Paths.Count == 0)
        {
            throw new UsageException($"{path} holds no recordings. They are the files in and below it that end in {string.Join(", ", RecordingFolder.Extensions)}.");
        }

        using var output = outPath is null ? null : new OutputFolder(outPath);
        using var standardOutput = Console.OpenStandardOutput();
        using var writer = json ? new Utf8JsonWriter(standardOutput, new JsonWriterOptions { Indented = true }) : null;
        writer?.WriteStartObject();
        writer?.WriteStartArray("files");

        // A folder may mix files that state their rate with files that do not, so --rate overrules none.
        var run = new FolderAnalysis(analysis.Run, new RecordingOptions { FallbackRate = rate }, analysis.Channels, output);
        WithProgress(folder.Paths.Count, progress => run.Run(folder, result => Take(result, writer), progress, cancellation));
        writer?.WriteEndArray();
        writer?.WriteEndObject();
        writer?.Flush();
        using var text = new StreamWriter(standardOutput, leaveOpen: true);
        Print(text, json);
        text.Flush();
        return Conclude(folder);
    }

    private static void WithProgress(int count, Action<Action<int>?> work)
    {
        if (Console.IsErrorRedirected)
        {
            work(null);
            return;
        }

        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) }).Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask(Wording.Count(count, "file"), maxValue: count);
                work(done => task.Value = done);
            });
    }

    // Only a summary is kept, so that memory does not grow with the cohort's contractions.
    private void Take(FileResult result, Utf8JsonWriter? json)
    {
        _summaries.Add(new Summary(result with { Report = null }, result.Report?.Channels.Count, result.Seconds, result.ContractionCount, result.Report?.Notes ?? []));
        if (json is not null)
        {
            json.WriteStartObject();
            json.WriteString("file", result.Path);
            json.WriteString("format", result.Format);
            json.WriteString("error", result.Error);
            json.WritePropertyName("report");
            JsonSerializer.Serialize(json, result.Report, AnalysisJson.Options.GetTypeInfo(typeof(AnalysisReport)));
            json.WriteEndObject();
            json.Flush();
        }
    }

    private void Print(TextWriter text, bool json)
    {
        if (json)
        {
            text.WriteLine();
            return;
        }

        new PlainTable<Summary>()
            .Text("File", row => row.File.Path)
            .Text("Status", row => row.File.Error is null ? "ok" : "failed")
            .Text("Format", row => row.File.Format)
            .Number("Channels", "0", row => row.Channels)
            .Number("Length (s)", "0.0", row => row.Seconds)
            .Number("Contractions", "0", row => row.Contractions)
            .Write(text, _summaries);
    }

    private int Conclude(RecordingFolder folder)
    {
        var failures = _summaries.FindAll(summary => summary.File.Error is not null);
        _summaries.ForEach(summary => summary.Notes.ToList().ForEach(note => Terminal.Warn($"Note on {summary.File.Path}: {note}")));
        failures.ForEach(summary => Terminal.Warn($"Failed: {summary.File.Path}: {summary.File.Error}"));
        var others = folder.OtherCount > 0 ? $" Passed over {Wording.Count(folder.OtherCount, "file")} of other types." : "";
        var results = outPath is null ? "Pass --out DIR for the tables and reports." : $"The tables and reports are in {outPath}.";
        Terminal.Warn($"Analysed {_summaries.Count - failures.Count} of {Wording.Count(_summaries.Count, "file")}.{others} {results}");
        return failures.Count == 0 ? ExitCode.Success : ExitCode.BadInput;
    }

    private sealed record Summary(FileResult File, int? Channels, double? Seconds, int? Contractions, IReadOnlyList<string> Notes);
}
