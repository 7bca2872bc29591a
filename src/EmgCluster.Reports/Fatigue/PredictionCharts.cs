using EmgCluster.Analysis;
using EmgCluster.Recordings;
using EmgCluster.Reports.Html;
using EmgCluster.Reports.Plots;

namespace EmgCluster.Reports.Fatigue;

/// <summary>The plots of a <see cref="Prediction"/>, with names for their files.</summary>
internal static class PredictionCharts
{
    public static IEnumerable<(string FileName, Chart Chart)> Of(Recording recording, Prediction prediction, FatigueModel model)
    {
        foreach (var (index, channel) in prediction.Channels.Index())
        {
            var trace = new ChannelTrace(recording.Channels[index]);
            trace.Add(recording.ReadChannel(index));
            var charts = new FatigueCharts($"{channel.Name}: ", channel.Unit, trace.Channel.Seconds, channel.Fatigue);
            yield return ($"{index + 1}-repetitions.svg", charts.Signal(trace.Signal, new Axis(channel.Unit ?? "source unit")));
            yield return ($"{index + 1}-rms.svg", charts.Amplitude());
            if (charts.MedianFrequency() is { } frequency)
            {
                yield return ($"{index + 1}-median-frequency.svg", frequency);
                yield return ($"{index + 1}-probability.svg", charts.Probability(model.Threshold));
            }
        }
    }
}
