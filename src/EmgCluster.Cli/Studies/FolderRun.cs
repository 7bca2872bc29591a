using System.Globalization;
using System.Text.Json;
using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Studies;
using Spectre.Console;

namespace EmgCluster.Cli.Studies;

/// <summary>
/// A command on a folder: progress and failures on standard error, and a line or a report for each file on standard output.
/// </summary>
internal sealed class FolderRun<TReport>(FileJob<TReport> job, Input input)
    where TReport : class, IFileReport
{
    /// <summary>Only digests are kept, so that memory does not grow with the cohort's findings.</summary>
    private readonly List<FileResult> _results = [];

    private IReadOnlyList<string> Fields => input.Design?.Fields ?? [];

    public int Run(CancellationToken cancellation)
    {
        var folder = new RecordingFolder(input.Path, input.SideFilesOf);
        if (folder.Paths.Count == 0)
        {
            throw new UsageException($"{input.Path} holds no recordings. "
                + $"They are the files in and below it that end in {string.Join(", ", RecordingFolder.Extensions)}.");
        }

        using var output = input.Out is null ? null : new OutputFolder<TReport>(input.Out, job, Fields);
        using var standardOutput = Console.OpenStandardOutput();
        using var writer = input.Json ? new Utf8JsonWriter(standardOutput, new JsonWriterOptions { Indented = true }) : null;
        writer?.WriteStartObject();
        writer?.WriteStartArray("files");
        var run = new FolderAnalysis<TReport>(job, folder, input.Options, input.Design, input.MvcRule);
        WithProgress(
            run.Paths.Count, progress => run.Run(output, (result, report) => Take(result, report, writer), progress, cancellation));
        writer?.WriteEndArray();
        if (writer is not null && run.Summary is { } summary)
        {
            WriteSummary(writer, summary);
        }

        writer?.WriteEndObject();
        writer?.Flush();
        using var text = new StreamWriter(standardOutput, leaveOpen: true);
        Print(text);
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

    private static void WriteSummary(Utf8JsonWriter json, StudySummary summary)
    {
        static string CamelCase(string column) => string.Concat(column.Split('_', StringSplitOptions.RemoveEmptyEntries)
            .Select((word, i) => i == 0 ? word : word == "s" ? "Seconds" : char.ToUpperInvariant(word[0]) + word[1..]));

        var names = summary.Columns.Select(CamelCase).ToList();
        json.WriteStartArray("summary");
        foreach (var row in summary.Rows)
        {
            json.WriteStartObject();
            foreach (var (name, value) in names.Zip(row))
            {
                if (value is string or null)
                {
                    json.WriteString(name, (string?)value);
                }
                else
                {
                    json.WriteNumber(name, Convert.ToDouble(value, CultureInfo.InvariantCulture));
                }
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void Take(FileResult result, TReport? report, Utf8JsonWriter? json)
    {
        _results.Add(result);
        if (json is null)
        {
            return;
        }

        json.WriteStartObject();
        json.WriteString("file", result.Path);
        json.WriteString("format", result.Format);
        json.WriteString("error", result.Error);
        if (result.Place.Count > 0)
        {
            json.WriteStartObject("design");
            foreach (var (field, value) in Fields.Zip(result.Place))
            {
                json.WriteString(field, value);
            }

            json.WriteEndObject();
        }

        json.WritePropertyName("report");
        if (report is null)
        {
            json.WriteNullValue();
        }
        else
        {
            report.WriteJson(json);
        }

        json.WriteEndObject();
        json.Flush();
    }

    private void Print(TextWriter text)
    {
        if (input.Json)
        {
            text.WriteLine();
            return;
        }

        var plural = job.Counted.EndsWith('y') ? job.Counted[..^1] + "ies" : job.Counted + "s";
        new PlainTable<FileResult>()
            .Text("File", row => row.Path)
            .Text("Status", row => row.Error is null ? "ok" : "failed")
            .Text("Format", row => row.Format)
            .Number("Channels", "0", row => row.Digest?.ChannelCount)
            .Number("Length (s)", "0.0", row => row.Digest?.Seconds)
            .Number(char.ToUpperInvariant(plural[0]) + plural[1..], "0", row => row.Digest?.Count)
            .Write(text, _results);
    }

    private int Conclude(RecordingFolder folder)
    {
        var failures = _results.FindAll(result => result.Error is not null);
        var notes = _results.SelectMany(result => result.Digest?.Notes ?? [], (result, note) => (result.Path, Text: note));
        foreach (var note in notes.GroupBy(note => note.Text))
        {
            var more = note.Count() > 1 ? $" and {Wording.Count(note.Count() - 1, "other file")}" : "";
            Terminal.Warn($"Note on {note.First().Path}{more}: {note.Key}");
        }

        failures.ForEach(result => Terminal.Warn($"Failed: {result.Path}: {result.Error}"));
        var others = folder.OtherCount > 0 ? $" Passed over {Wording.Count(folder.OtherCount, "file")} of other types." : "";
        var results = input.Out is null ? "Pass --out DIR for the tables and reports." : $"The tables and reports are in {input.Out}.";
        Terminal.Warn($"Analysed {_results.Count - failures.Count} of {Wording.Count(_results.Count, "file")}.{others} {results}");
        return failures.Count == 0 ? ExitCode.Success : ExitCode.BadInput;
    }
}
