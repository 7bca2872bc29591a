using System.CommandLine;
using System.Text.Json;
using EmgCluster.Analysis;
using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;
using EmgCluster.Reports.Fatigue;

namespace EmgCluster.Cli.Fatigue;

/// <summary><c>emg fatigue predict</c></summary>
internal sealed class PredictCommand : Command
{
    private readonly Argument<string> _path = new("FILE") { Description = "A recording of sets taken to failure." };
    private readonly Option<string> _model = new("--model")
    {
        HelpName = "FILE",
        Description = "A model from emg fatigue train. Default: the bundled one.",
    };
    private readonly Option<string[]> _channels = new("--channel")
    {
        HelpName = "NAME",
        Description = "A channel to analyse. Repeats. Default: the EMG channels.",
    };
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as JSON." };
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "DIR",
        Description = "Write that JSON and each channel's plots here.",
    };
    private readonly PredictorOptions _predictor = new();

    public PredictCommand()
        : base("predict", "Find a recording's repetitions, and say at which one fatigue sets in.")
    {
        Add(_path);
        Array.ForEach<Option>([_model, _channels, _json, _out], Add);
        _predictor.AddTo(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var model = parsed.GetValue(_model) is { } path ? ModelFile.Read(path) : FatigueModel.Bundled;
        using var source = Recording.Open(parsed.GetRequiredValue(_path), _predictor.ReadRecordingOptions(parsed));
        using var chosen = ChannelSelection.Select(source, parsed.GetValue(_channels));
        Terminal.Warn(chosen.Warnings);
        var prediction = _predictor.Read(parsed, model).Predict(chosen);
        var json = JsonSerializer.Serialize(prediction, FatigueJson.Default.Prediction) + "\n";
        if (parsed.GetValue(_out) is { } folder)
        {
            ResultFile.WriteInFolder(folder, "prediction.json", json);
            foreach (var (name, chart) in PredictionCharts.Of(chosen, prediction, model))
            {
                ResultFile.WriteInFolder(folder, name, chart.ToSvg().ToString());
            }
        }

        if (parsed.GetValue(_json))
        {
            Console.Out.Write(json);
        }
        else
        {
            FatiguePrinter.Write(Console.Out, prediction);
        }
    }
}
