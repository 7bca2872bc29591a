using System.CommandLine;
using EmgCluster.Analysis;
using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;
using EmgCluster.Reports;

namespace EmgCluster.Cli.Analyze;

/// <summary><c>emg analyze</c>: analysis with no server.</summary>
internal sealed class AnalyzeCommand : Command
{
    private readonly Argument<string> _path = new("FILE") { Description = "A C3D, EDF, BDF or text recording." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the whole report as JSON." };
    private readonly Option<double?> _rate = NumberOption.Create("--rate", "HZ", "Samples a second, for a file that states none or a wrong one.");
    private readonly Option<string[]> _channels = new("--channel") { HelpName = "NAME", Description = "A channel to analyse: a name, pattern, number, or A-B for a bipolar pair. Repeats. Default: the EMG channels." };
    private readonly SettingsOptions _settings = new();

    public AnalyzeCommand()
        : base("analyze", "Find and measure the contractions in a recording.")
    {
        Add(_path);
        Add(_json);
        Add(_rate);
        Add(_channels);
        _settings.AddTo(this);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = _settings.Read(parsed);
        using var recording = Recording.Open(parsed.GetRequiredValue(_path), new RecordingOptions { Rate = parsed.GetValue(_rate) });
        var report = RecordingAnalyzer.Analyze(recording, settings, parsed.GetValue(_channels), cancellation: cancellation);
        using var output = Console.OpenStandardOutput();
        AnalysisJson.Write(output, report);
        return ExitCode.Success;
    }
}
