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
    private readonly Argument<string[]> _paths = new("FILE") { Arity = new ArgumentArity(1, 3), Description = "Rest, then three maximal efforts with rest between." };
    private readonly Option<bool> _grades = new("--grades") { Description = "The efforts are a weak, a medium and a strong one, in one file or three, and calibrate only the grades." };
    private readonly Option<bool> _hold = new("--hold") { Description = "Each file is one steady effort, with no rest in it." };
    private readonly Option<bool> _json = new("--json") { Description = "Print a settings file for emg analyze --settings." };
    private readonly Option<string> _settings = new("--settings") { HelpName = "FILE", Description = "Settings to start from: filters, or an earlier calibration to add to." };
    private readonly Option<double?> _rate = NumberOption.Create("--rate", "HZ", "Samples a second, for a file that states none or a wrong one.");
    private readonly Option<string[]> _channels = new("--channel") { HelpName = "NAME", Description = "A channel to calibrate, as for emg analyze. Repeats." };

    public CalibrateCommand()
        : base("calibrate", "Measure each channel's MVC and grades from recorded efforts.")
    {
        Add(_paths);
        Array.ForEach<Option>([_grades, _hold, _json, _settings, _rate, _channels], Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var basis = parsed.GetValue(_settings) is { } path ? SettingsOptions.ReadFile(path) : AnalysisSettings.Default;
        var recordings = new List<Recording>();
        try
        {
            recordings.AddRange(parsed.GetRequiredValue(_paths).Select(file => Recording.Open(file, new RecordingOptions { Rate = parsed.GetValue(_rate) })));
            recordings.SelectMany(recording => recording.Warnings).ToList().ForEach(Terminal.Warn);
            var efforts = basis with { Detector = parsed.GetValue(_hold) ? DetectorKind.Hold : DetectorKind.Auto };
            var (calibrated, measured) = Calibrate(parsed, recordings, efforts);
            Print(calibrated with { Detector = basis.Detector }, measured, parsed.GetValue(_json));
            return ExitCode.Success;
        }
        finally
        {
            recordings.ForEach(recording => recording.Dispose());
        }
    }

    private (AnalysisSettings Settings, MvcSession? Measured) Calibrate(ParseResult parsed, List<Recording> recordings, AnalysisSettings settings)
    {
        if (parsed.GetValue(_grades))
        {
            return (RecordingCalibrator.WithSampleEfforts(recordings, settings, parsed.GetValue(_channels)), null);
        }

        var session = recordings is [var only]
            ? new MvcSession(only, settings, parsed.GetValue(_channels))
            : throw new UsageException("An MVC is measured from one file. For a weak, a medium and a strong effort in three files, add --grades.");
        session.Notes.ToList().ForEach(Terminal.Warn);
        return (session.ApplyTo(settings), session);
    }

    private static void Print(AnalysisSettings settings, MvcSession? measured, bool json)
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
            .Number("Efforts", "0", row => measured?.Of(row.Key)?.Efforts.Count)
            .Number("Spread (%)", "0", row => measured?.Of(row.Key)?.SpreadPercent)
            .Number("Medium from (peaks/s)", "0", row => row.Value.Grading?.MediumPeaksPerSecond)
            .Number("Strong from (peaks/s)", "0", row => row.Value.Grading?.StrongPeaksPerSecond)
            .Write(Console.Out, [.. settings.Channels!]);
        Terminal.Warn("To use it, save the output of --json to a file and give that to emg analyze --settings.");
    }
}
