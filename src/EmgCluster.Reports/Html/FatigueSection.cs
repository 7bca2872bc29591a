using EmgCluster.Analysis;
using EmgCluster.Reports.Fatigue;
using EmgCluster.Reports.Plots;
using static EmgCluster.Reports.Html.Figures;

namespace EmgCluster.Reports.Html;

/// <summary>The fatigue part of a channel in the HTML report. A channel whose trend is unknown has none.</summary>
internal static class FatigueSection
{
    public static Markup Build(ChannelReport channel, ChannelTrace? trace, EventLines events)
    {
        Markup? Plot(Chart? chart) => chart is null ? null : Figure(events.Draw(chart));

        var fatigue = channel.Fatigue;
        if (fatigue is { Trend: FatigueTrend.Unknown, Alerts.Count: 0 })
        {
            return new Markup();
        }

        var alerts = fatigue.Alerts.Select(alert => $"Set {alert.Set}, at {Fixed(alert.Seconds, 0, "s")}. {alert.Message}");
        var html = new Markup().Add(
            $"<h3>Fatigue: median frequency {Words(fatigue.Trend)}</h3>{Notes("note", [fatigue.Reason])}{Notes("warning", alerts)}");
        if (fatigue.Sets.Any(set => set is { Minor: false, Repetitions.Count: > 1 }))
        {
            var charts = new FatigueCharts("", channel.Unit, channel.SampleCount / channel.Rate, fatigue);
            var signal = trace is null ? null : charts.Signal(trace.Signal, ChannelPlots.SignalAxis(channel, trace));
            html.Add($"{Plot(signal)}{Plot(charts.Amplitude())}{Plot(charts.MedianFrequency())}");
        }

        return html.Add($"{Sets(fatigue)}");
    }

    private static Markup Sets(FatigueReport fatigue) =>
        Table(
            "Sets",
            [.. fatigue.Sets.Where(set => !set.Minor)],
            ("Set", set => Fixed(set.Number, 0)),
            ("Start (s)", set => Fixed(set.StartSeconds, 1)),
            ("End (s)", set => Fixed(set.EndSeconds, 1)),
            ("Repetitions", set => FatigueWording.IsHold(set) ? "a hold" : Fixed(set.Repetitions.Count, 0)),
            ("Median frequency", set => Words(set.Trend.Direction)),
            ("Change (%)", set => Fixed(set.Trend.ChangePercent, 1)),
            ("95% interval of the slope (Hz/s)", set =>
                set.Trend is { SlopeLowHzPerSecond: { } low, SlopeHighHzPerSecond: { } high }
                    ? $"{Fixed(low, 2)} to {Fixed(high, 2)}"
                    : Unknown),
            ("RMS change (%)", set => Fixed(set.Trend.RmsChangePercent, 0)),
            ("Dimitrov change (%)", set => Fixed(set.Trend.DimitrovChangePercent, 0)));
}
