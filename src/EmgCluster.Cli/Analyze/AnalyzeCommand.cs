using System.CommandLine;
using EmgCluster.Analysis;
using EmgCluster.Cli.Calibrate;
using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;
using EmgCluster.Reports;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Validation;

namespace EmgCluster.Cli.Analyze;

/// <summary><c>emg analyze</c>: analysis with no server.</summary>
internal sealed class AnalyzeCommand : Command
{
    private readonly Argument<string> _path = new("FILE|FOLDER") { Description = "A C3D, EDF, BDF or text recording, or a folder of them." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the whole report as JSON." };
    private readonly Option<string> _out = new("--out") { HelpName = "DIR", Description = "Write CSV tables there, and an HTML and a JSON report for each recording." };
    private readonly Option<double?> _rate = NumberOption.Create("--rate", "HZ", "Samples a second, for a file that states none or a wrong one. In a folder, only for the files that state none.");
    private readonly Option<string[]> _channels = new("--channel") { HelpName = "NAME", Description = "A channel to analyse: a name, pattern, number, or A-B for a bipolar pair. Repeats. Default: the EMG channels." };
    private readonly Option<string> _series = new("--series") { HelpName = "FILE", Description = "Write a CSV row for every 10 ms: each channel's envelope, level and peak rate." };
    private readonly Option<string[]> _annotations = new("--annotations") { HelpName = "FILE", Description = "Score against a table of marked contractions. Repeat it to score raters against each other too." };
    private readonly Option<string> _calibrate = new("--calibrate") { HelpName = "FILE", Description = "Take each channel's MVC and grades from a recording of maximal efforts." };
    private readonly SettingsOptions _settings = new();

    public AnalyzeCommand()
        : base("analyze", "Find and measure the contractions in a recording, or in a folder of them.")
    {
        Add(_path);
        Add(_json);
        Add(_out);
        Add(_rate);
        Add(_channels);
        Add(_series);
        Add(_annotations);
        Add(_calibrate);
        _settings.AddTo(this);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var options = new RecordingOptions { Rate = parsed.GetValue(_rate) };
        var analysis = Prepare(parsed, options);
        var source = parsed.GetRequiredValue(_path);
        if (Directory.Exists(source))
        {
            return parsed.GetValue(_series) is null && analysis.Marks.Count == 0
                ? new FolderRun(analysis, options.Rate, parsed.GetValue(_out)).Run(source, parsed.GetValue(_json), cancellation)
                : throw new UsageException($"--series and --annotations are for one recording, and {source} is a folder. Give a file.");
        }

        using var recording = Recording.Open(source, options);
        using var output = parsed.GetValue(_out) is { } folder ? new OutputFolder(folder) : null;
        using var seriesFile = parsed.GetValue(_series) is { } path ? SeriesFile.Create(path) : null;
        var series = seriesFile is null ? null : new SeriesWriter(seriesFile, analysis.ChannelsOf(recording));
        RecordingAnalysis run = (file, observers, stop) => analysis.Run(file, SinkPair.Join(series?.Observers, observers), stop);
        var report = output?.WriteAlone(recording, run, analysis.Channels, cancellation) ?? run(recording, null, cancellation);
        series?.Finish();
        Print(report, parsed.GetValue(_json));
        return ExitCode.Success;
    }

    /// <summary>Reads everything but the recording, so that a slip in a flag shows before a long file has been read.</summary>
    private FileAnalysis Prepare(ParseResult parsed, RecordingOptions options)
    {
        var analysis = new FileAnalysis(_settings.Read(parsed), parsed.GetValue(_channels))
        {
            EstimatesMvc = _settings.EstimatesMvc(parsed),
            Marks = Array.ConvertAll(parsed.GetValue(_annotations) ?? [], path => new MarkFile(path)),
        };
        if (parsed.GetValue(_calibrate) is { } effortsPath)
        {
            using var efforts = Recording.Open(effortsPath, options);
            var session = new MvcSession(efforts, analysis.Settings, analysis.Channels);
            analysis = analysis with { Calibration = session, Settings = _settings.WithMvcFlags(parsed, session.ApplyTo(analysis.Settings)) };
        }

        (analysis.EstimatesMvc ? analysis.Settings with { Mvc = new MvcReference(1) } : analysis.Settings).Validate();
        return analysis;
    }

    private static void Print(AnalysisReport report, bool json)
    {
        foreach (var note in report.Notes)
        {
            Terminal.Warn(note);
        }

        using var output = Console.OpenStandardOutput();
        if (json)
        {
            AnalysisJson.Write(output, report);
            return;
        }

        using var text = new StreamWriter(output);
        ReportPrinter.Write(text, report);
    }
}
