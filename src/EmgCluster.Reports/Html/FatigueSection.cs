using EmgCluster.Analysis;
using EmgCluster.Reports.Plots;
using static EmgCluster.Reports.Html.Figures;

namespace EmgCluster.Reports.Html;

/// <summary>The fatigue part of a channel in the HTML report.</summary>
internal static class FatigueSection
{
    public static Markup Build(ChannelReport channel)
    {
        var fatigue = channel.Fatigue;
        var sets = Table(
            "Sets",
            [.. fatigue.Sets.Where(set => !set.Minor)],
            ("Set", set => Fixed(set.Number, 0)),
            ("Start (s)", set => Fixed(set.StartSeconds, 1)),
            ("End (s)", set => Fixed(set.EndSeconds, 1)),
            ("Repetitions", set => Fixed(set.Repetitions.Count, 0)),
            ("Median frequency", set => Words(set.Trend.Direction)),
            ("Change (%)", set => Fixed(set.Trend.ChangePercent, 1)));
        return new Markup().Add($"<h3>Fatigue: median frequency {Words(fatigue.Trend)}</h3>{Notes("note", [fatigue.Reason])}{Notes("warning", fatigue.Alerts.Select(alert => alert.Message))}{sets}");
    }
}
