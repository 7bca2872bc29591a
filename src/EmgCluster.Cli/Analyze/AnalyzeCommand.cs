using System.CommandLine;
using EmgCluster.Analysis;
using EmgCluster.Cli.Calibrate;
using EmgCluster.Cli.Shell;
using EmgCluster.Cli.Studies;
using EmgCluster.Recordings;
using EmgCluster.Reports;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Validation;

namespace EmgCluster.Cli.Analyze;

/// <summary><c>emg analyze</c>: analysis with no server.</summary>
internal sealed class AnalyzeCommand : Command
{
    private readonly InputOptions _input = new();
    private readonly Option<string> _series = new("--series")
    {
        HelpName = "FILE",
        Description =
            "Write a CSV row for every 10 ms: each channel's envelope, level and peak rate. It lags by about 28 ms; emg export does not.",
    };
    private readonly Option<string[]> _annotations = new("--annotations")
    {
        HelpName = "FILE",
        Description = "Score against a table of marked contractions. Repeat it to score raters against each other too.",
    };
    private readonly Option<string[]> _calibrate = new("--calibrate")
    {
        HelpName = "FILE",
        Description = "Take each channel's MVC and grades from a recording of maximal efforts. Repeats: each channel takes its highest.",
    };
    private readonly Option<string> _programme = new("--programme")
    {
        HelpName = "FILE",
        Description = "Score each step of a programme, given as JSON. The steps start at the first sample.",
    };
    private readonly SettingsOptions _settings = new();

    public AnalyzeCommand()
        : base("analyze", "Find and measure the contractions in a recording, or in a folder of them.")
    {
        _input.AddTo(this, withMarks: true);
        Add(_series);
        Add(_annotations);
        Add(_calibrate);
        Add(_programme);
        _settings.AddTo(this);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var input = _input.Read(parsed);
        var analysisWith = Prepare(parsed, input);
        var analysis = analysisWith(null);
        FileJob<AnalyzedFile> JobWith(IReadOnlyList<IPipelineSink>? observers) => parsed.GetValue(_programme) is { } programme
            ? ProgrammeJob.Read(programme, sinks => analysisWith(SinkPair.Join(observers, sinks)))
            : analysisWith(observers);

        if (input.IsFolder)
        {
            return parsed.GetValue(_series) is null && analysis.Annotations.Count == 0
                ? new FolderRun<AnalyzedFile>(JobWith(null), input).Run(cancellation)
                : throw new UsageException($"--series and --annotations are for one recording, and {input.Path} is a folder. Give a file.");
        }

        using var recording = Recording.Open(input.Path, input.Options);
        using var seriesFile = parsed.GetValue(_series) is { } path ? SeriesFile.Create(path) : null;
        var series = seriesFile is null ? null : new SeriesWriter(seriesFile, analysis.ChannelsOf(recording));
        var file = SingleRun.Analyze(JobWith(series?.Observers), input, recording, cancellation);
        series?.Finish();
        return SingleRun.Print(file, input.Json, text =>
        {
            ReportPrinter.Write(text, file.Report);
            if (file.Additions is not null)
            {
                ProgrammeJob.Print(text, file);
            }
        });
    }

    /// <summary>Reads everything but the recording, so that a slip in a flag shows before a long file has been read.</summary>
    private Func<IReadOnlyList<IPipelineSink>?, FileAnalysis> Prepare(ParseResult parsed, Input input)
    {
        var settings = _settings.Read(parsed);
        settings = parsed.GetValue(_programme) is null ? settings : ProgrammeJob.Untargeted(settings);
        var estimatesMvc = _settings.EstimatesMvc(parsed);
        var annotations = Array.ConvertAll(parsed.GetValue(_annotations) ?? [], path => new MarkFile(path));
        MaximalEfforts? calibration = null;
        if (parsed.GetValue(_calibrate) is { Length: > 0 } efforts)
        {
            calibration = new MaximalEfforts(efforts, input.Format with { Rate = input.Rate }, settings, input.Channels);
            settings = _settings.WithMvcFlags(parsed, calibration.ApplyTo(settings));
        }

        // An MVC that each recording will supply is not known yet, so any value stands in for it.
        var hasMvcLater = estimatesMvc || input.MvcRule is not null;
        var toCheck = hasMvcLater ? settings with { Mvc = new MvcReference(1) } : settings;
        toCheck.Validate();
        return observers => new FileAnalysis(settings, input)
        {
            Calibration = calibration,
            EstimatesMvc = estimatesMvc,
            Annotations = annotations,
            Observers = observers,
        };
    }
}
