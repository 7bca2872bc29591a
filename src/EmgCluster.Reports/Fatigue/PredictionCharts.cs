using EmgCluster.Analysis;
using EmgCluster.Recordings;
using EmgCluster.Reports.Plots;

namespace EmgCluster.Reports.Fatigue;

/// <summary>The plots of a <see cref="Prediction"/>, with names for their files.</summary>
internal static class PredictionCharts
{
    private const int Columns = 900;

    public static IEnumerable<(string FileName, Chart Chart)> Of(Recording recording, Prediction prediction, FatigueModel model)
    {
        foreach (var (index, channel) in prediction.Channels.Index())
        {
            var charts = new FatigueCharts(channel.Name, channel.Unit, recording.Channels[index].Seconds, channel.Fatigue);
            foreach (var (kind, chart) in charts.All(Extremes(recording.ReadChannel(index), channel.Rate)).Append(("probability", charts.Probability(model.Threshold))))
            {
                yield return ($"{index + 1}-{kind}.svg", chart);
            }
        }
    }

    private static IEnumerable<(double X, double Low, double High)> Extremes(float[] samples, double rateHz)
    {
        var width = (samples.Length / Columns) + 1;
        return samples.Chunk(width).Select((column, i) => ((i + 0.5) * width / rateHz, (double)column.Min(), (double)column.Max()));
    }
}
