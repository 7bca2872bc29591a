using System.CommandLine;
using EmgCluster.Analysis;
using EmgCluster.Analysis.Fatigue;
using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;
using EmgCluster.Reports.Fatigue;

namespace EmgCluster.Cli.Fatigue;

/// <summary>The flags that say how a recording is read and cut into repetitions.</summary>
internal sealed class PredictorOptions
{
    private readonly Option<double?> _rate = FormatOptions.CreateRate();
    private readonly Option<string> _mains = new("--mains")
    {
        HelpName = "NAME",
        Description = "The hum to remove: auto (the default), 50, 60 or off.",
    };
    private readonly Option<double?> _distance = NumberOption.Create(
        "--distance-seconds",
        "N",
        "The least time between the peaks of two repetitions (2, or less at a quicker cadence).");
    private readonly Option<double?> _prominence = NumberOption.Create(
        "--prominence",
        "N",
        "How far a peak must stand out, as a share of the highest (0.2).");
    private readonly FormatOptions _format = new();

    public void AddTo(Command command)
    {
        Array.ForEach<Option>([_rate, _mains, _distance, _prominence], command.Add);
        _format.AddTo(command);
    }

    public RecordingOptions ReadRecordingOptions(ParseResult parsed) => _format.Read(parsed) with { Rate = parsed.GetValue(_rate) };

    public FatiguePredictor Read(ParseResult parsed, FatigueModel? model = null)
    {
        var usual = new PeakRule();
        var settings = new AnalysisSettings
        {
            Mains = parsed.GetValue(_mains) is { } mains ? EnumNames.Parse<MainsMode>(_mains.Name, mains) : MainsMode.Auto,
            Fatigue = new FatigueSettings(FatigueBasis.Classifier, Model: model),
        };
        return new FatiguePredictor(settings, new PeakRule(parsed.GetValue(_distance), parsed.GetValue(_prominence) ?? usual.Prominence));
    }
}
