using System.CommandLine;
using EmgCluster.Analysis;
using EmgCluster.Cli.Analyze;
using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;
using EmgCluster.Reports;

namespace EmgCluster.Cli.Calibrate;

/// <summary><c>emg calibrate</c>: each channel's MVC and grades from recorded efforts, as settings for later analyses.</summary>
internal sealed class CalibrateCommand : Command
{
    private readonly Argument<string[]> _paths = new("FILE")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "Rest, then three maximal efforts with rest between. Of several files, each channel takes its highest.",
    };
    private readonly Option<bool> _grades = new("--grades")
    {
        Description = "The efforts are a weak, a medium and a strong one, in one file or three, and calibrate only the grades.",
    };
    private readonly Option<bool> _hold = new("--hold") { Description = "Each file is one steady effort, with no rest in it." };
    private readonly Option<bool> _json = new("--json") { Description = "Print a settings file for emg analyze --settings." };
    private readonly Option<string> _settings = new("--settings")
    {
        HelpName = "FILE",
        Description = "Settings to start from: filters, or an earlier calibration to add to, whose higher MVCs stay.",
    };
    private readonly Option<double?> _rate = FormatOptions.CreateRate();
    private readonly Option<string[]> _channels = new("--channel")
    {
        HelpName = "NAME",
        Description = "A channel to calibrate, as for emg analyze. Repeats.",
    };
    private readonly FormatOptions _format = new();

    public CalibrateCommand()
        : base("calibrate", "Measure each channel's MVC and grades from recorded efforts.")
    {
        Add(_paths);
        Array.ForEach<Option>([_grades, _hold, _json, _settings, _rate, _channels], Add);
        _format.AddTo(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var basis = parsed.GetValue(_settings) is { } path ? SettingsOptions.ReadFile(path) : AnalysisSettings.Default;
        var paths = parsed.GetRequiredValue(_paths);
        var options = _format.Read(parsed) with { Rate = parsed.GetValue(_rate) };
        var efforts = basis with { Detector = parsed.GetValue(_hold) ? DetectorKind.Hold : DetectorKind.Auto };
        var measured = parsed.GetValue(_grades) ? null : new MaximalEfforts(paths, options, efforts, parsed.GetValue(_channels));
        if (measured is not null)
        {
            Terminal.Warn(measured.Warnings.Concat(measured.Notes));
        }

        var calibrated = measured?.ApplyTo(efforts) ?? WithGrades(paths, options, efforts, parsed.GetValue(_channels));
        Print(calibrated with { Detector = basis.Detector }, measured, parsed.GetValue(_json));
        return ExitCode.Success;
    }

    private static AnalysisSettings WithGrades(string[] paths, RecordingOptions options, AnalysisSettings settings, string[]? channels)
    {
        var recordings = new List<Recording>();
        try
        {
            recordings.AddRange(paths.Select(path => Recording.Open(path, options)));
            Terminal.Warn(recordings.SelectMany(recording => recording.Warnings));
            return RecordingCalibrator.WithSampleEfforts(recordings, settings, channels);
        }
        finally
        {
            recordings.ForEach(recording => recording.Dispose());
        }
    }

    private static void Print(AnalysisSettings settings, MaximalEfforts? measured, bool json)
    {
        if (json)
        {
            using var output = Console.OpenStandardOutput();
            AnalysisJson.WriteIndented(output, settings);
            return;
        }

        new PlainTable<KeyValuePair<string, ChannelSettings>>()
            .Text("Channel", row => row.Key)
            .Amplitude("MVC", row => row.Value.Mvc?.Value)
            .Amplitude("Sustained", row => row.Value.Mvc?.Sustained)
            .Text("Unit", row => row.Value.Mvc?.Unit)
            .Number("Efforts", "0", row => measured?.Of(row.Key)?.Efforts.Count)
            .Number("Spread (%)", "0", row => measured?.Of(row.Key)?.SpreadPercent)
            .Number("Medium from (peaks/s)", "0", row => row.Value.Grading?.MediumPeaksPerSecond)
            .Number("Strong from (peaks/s)", "0", row => row.Value.Grading?.StrongPeaksPerSecond)
            .Write(Console.Out, [.. settings.Channels!]);
        Terminal.Warn("To use it, save the output of --json to a file and give that to emg analyze --settings.");
    }
}
