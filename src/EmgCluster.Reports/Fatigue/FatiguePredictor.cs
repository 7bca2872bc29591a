using EmgCluster.Analysis;
using EmgCluster.Analysis.Fatigue;
using EmgCluster.Recordings;

namespace EmgCluster.Reports.Fatigue;

/// <summary>The whole-recording fatigue analysis of a file's channels.</summary>
internal sealed record Prediction(string Model, IReadOnlyList<ChannelPrediction> Channels);

internal sealed record ChannelPrediction(string Name, string? Unit, double Rate, FatigueReport Fatigue);

/// <summary>Runs the whole-recording form on a recording, the same way for training and for prediction.</summary>
internal sealed record FatiguePredictor(AnalysisSettings Settings, PeakRule Rule)
{
    /// <exception cref="AnalysisException">No channel has enough repetitions, or a channel can have no spectrum.</exception>
    public Prediction Predict(Recording recording)
    {
        ChannelPrediction PredictionOf(ChannelInfo channel, int index) =>
            new(channel.Name, channel.Unit, channel.Rate, FatigueReport.Build(channel.Rate, Settings, Analyze(recording, index)));
        var channels = recording.Channels.Select(PredictionOf).ToList();
        var most = channels.SelectMany(channel => channel.Fatigue.Sets).Select(set => set.Repetitions.Count).DefaultIfEmpty().Max();
        return most >= SetHistory.BaselineCount
            ? new Prediction((Settings.Fatigue.Model ?? FatigueModel.Bundled).Name, channels)
            : throw new AnalysisException(TooFew(recording.Name, most));
    }

    public IReadOnlyList<Finding> Analyze(Recording recording, int index)
    {
        Settings.ValidateLive();
        Rule.Validate();
        var channel = recording.Channels[index];
        try
        {
            return WholeRecordingFatigue.Analyze(
                recording.ReadChannel(index),
                channel.Rate,
                RecordingAnalyzer.SettingsFor(channel, Settings),
                Rule);
        }
        catch (AnalysisException exception)
        {
            throw new AnalysisException($"{recording.Name}, \"{channel.Name}\": {exception.Message}", exception);
        }
    }

    public static string TooFew(string name, int count) =>
        $"{name} has too few repetitions: {count} in a set, and the baseline alone takes {SetHistory.BaselineCount}. "
        + "If it holds more, lower --distance-seconds or --prominence.";
}
