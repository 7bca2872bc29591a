using EmgCluster.Analysis;
using EmgCluster.Reports.Plots;

namespace EmgCluster.Reports.Fatigue;

/// <summary>The plots of one channel's fatigue, all on the same time axis.</summary>
internal sealed class FatigueCharts(string channel, string? unit, double seconds, FatigueReport report)
{
    private readonly Axis _time = new("Time (s)", 0, seconds);

    private IEnumerable<RepetitionReport> Repetitions => report.Sets.Where(set => !set.Minor).SelectMany(set => set.Repetitions);

    /// <summary>Every plot that has something to show, each with a word for its file's name.</summary>
    /// <param name="signal">The signal's lowest and highest value in each column of the plot.</param>
    public IEnumerable<(string Kind, Chart Chart)> All(IEnumerable<(double X, double Low, double High)> signal)
    {
        if (Repetitions.Any())
        {
            yield return ("repetitions", Signal(signal));
            yield return ("rms", Amplitude());
        }

        if (Repetitions.Any(repetition => repetition.MedianFrequencyHz is not null))
        {
            yield return ("median-frequency", MedianFrequency());
        }
    }

    public Chart Probability(double threshold) => WithAlerts(
        new Chart($"{channel}: the classifier", _time, new Axis("Probability of fatigue", 0, 1)).Level("threshold", Ink.Grey, threshold).Dots(null, Ink.Blue, Points(r => r.Probability)));

    private Chart Signal(IEnumerable<(double X, double Low, double High)> signal)
    {
        IEnumerable<(double, double)> Spans(int parity) => Repetitions.Where(r => r.Number % 2 == parity).Select(r => (r.StartSeconds, r.EndSeconds));

        return WithAlerts(new Chart($"{channel}: repetitions", _time, new Axis(unit ?? "Signal"))
            .Bands("odd", Ink.Blue, Spans(1))
            .Bands("even", Ink.Green, Spans(0))
            .Ribbon(null, Ink.Slate, signal));
    }

    private Chart Amplitude()
    {
        var optimal = report.Sets.Where(set => !set.Minor).SelectMany(set => set.Repetitions.Where(r => r.Number == set.OptimalRepetition));
        return WithAlerts(new Chart($"{channel}: RMS amplitude", _time, new Axis(unit ?? "RMS", Minimum: 0))
            .Dots(null, Ink.Blue, Points(r => r.RmsAmplitude))
            .Dots("the heuristic's optimal repetition", Ink.Yellow, optimal.Select(r => (Middle(r), r.RmsAmplitude))));
    }

    private Chart MedianFrequency()
    {
        var chart = new Chart($"{channel}: median frequency", _time, new Axis("Hz")).Dots(null, Ink.Blue, Points(r => r.MedianFrequencyHz));
        foreach (var set in report.Sets)
        {
            if (set is { Minor: false, Trend: { StartHz: { } startHz, EndHz: { } endHz } })
            {
                var measured = set.Repetitions.Where(r => r.MedianFrequencyHz is not null).ToList();
                var ink = set.Trend.Direction switch { FatigueTrend.Falling => Ink.Purple, FatigueTrend.Steady => Ink.Green, _ => Ink.Grey };
                chart.Line(EnumNames.Of(set.Trend.Direction), ink, [(Middle(measured[0]), startHz), (Middle(measured[^1]), endHz)]);
            }
        }

        return WithAlerts(chart);
    }

    private static double Middle(RepetitionReport repetition) => (repetition.StartSeconds + repetition.EndSeconds) / 2;

    private IEnumerable<(double X, double Y)> Points(Func<RepetitionReport, double?> value) => Repetitions.Select(r => (Middle(r), value(r) ?? double.NaN));

    private Chart WithAlerts(Chart chart) => report.Alerts.Aggregate(chart, (marked, alert) => marked.Moment("alert", Ink.Orange, alert.Seconds));
}
