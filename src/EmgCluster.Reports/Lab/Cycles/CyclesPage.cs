using EmgCluster.Reports.Html;
using EmgCluster.Reports.Plots;
using static EmgCluster.Reports.Html.Figures;

namespace EmgCluster.Reports.Lab;

internal static class CyclesPage
{
    /// <summary>More single cycles than these would hide the mean.</summary>
    private const int MostDrawn = 20;

    public static string Build(CyclesReport report, ReportHeading heading)
    {
        var muscles = Table(
            "Muscles",
            report.Channels,
            ("Channel", c => c.Name),
            ("Cycles", c => Fixed(c.Cycles.Count, 0)),
            ("Length (s)", c => Fixed(c.Used.Average(cycle => (double?)cycle.EndSeconds - cycle.StartSeconds), 2)),
            ("Foot off (%)", c => Fixed(c.FootOffPercent, 1)),
            ("Peak of the mean", c => c.Shown.Format(c.Mean?.Max(), withUnit: true)),
            ("Stance", c => c.Shown.Format(c.Used.Average(cycle => cycle.StanceAmplitude), withUnit: true)),
            ("Swing", c => c.Shown.Format(c.Used.Average(cycle => cycle.SwingAmplitude), withUnit: true)),
            ("On (% of the cycle)", c => c.Activations.Count > 0 ? OnAndOff(c) : Unknown));
        var pairs = Table(
            "Co-contraction",
            report.CoContraction,
            ("Pair", p => $"{p.First} and {p.Second}"),
            ("Cycles", p => Fixed(p.Cycles.Count, 0)),
            ("Falconer-Winter", p => Fixed(p.FalconerWinter, 3)),
            ("Unnithan", p => Fixed(p.Unnithan, 1)));
        var outliers = Table(
            "Outlying cycles",
            [.. report.Channels.SelectMany(
                channel => channel.Cycles.Where(cycle => cycle.Outlier is not null), (channel, cycle) => (channel.Name, Cycle: cycle))],
            ("Channel", o => o.Name),
            ("Start (s)", o => Fixed(o.Cycle.StartSeconds, 2)),
            ("Why", o => o.Cycle.Outlier!),
            ("In the mean", o => o.Cycle.InMean ? "yes" : "no"));
        var results = new Markup().Add($"{muscles}{pairs}{outliers}{Grid("Cycle curves", report.Channels.Select(Curves))}");
        return LabPage.Build("EMG cycles", report, heading, results, channel => channel.Bursts);
    }

    public static string OnAndOff(CycleChannel channel) =>
        string.Join(", ", channel.Activations.Select(on => $"{Fixed(on.OnPercent, 0)}–{Fixed(on.OffPercent, 0)}"));

    private static Chart? Curves(CycleChannel channel)
    {
        static IEnumerable<(double, double)> Points(IEnumerable<double> curve) =>
            curve.Select((value, percent) => ((double)percent, value));

        if (channel.Mean is not { } mean)
        {
            return null;
        }

        var spread = (channel.Sd ?? []).Select((sd, percent) => ((double)percent, mean[percent] - sd, mean[percent] + sd));
        var chart = LabPage.Small(channel.Name, new Axis("Cycle (%)", 0, 100), channel.Shown.Axis(minimum: 0))
            .Bands("on", Ink.Green, channel.Activations.Select(on => (on.OnPercent, on.OffPercent)), opacity: 0.1)
            .Ribbon("SD", Ink.Blue, spread, opacity: 0.2);
        foreach (var cycle in channel.Cycles.OrderBy(cycle => cycle.Outlier is null).Take(MostDrawn))
        {
            var isOutlier = cycle.Outlier is not null;
            chart.Line(isOutlier ? "outlier" : null, isOutlier ? Ink.Orange : Ink.Grey, Points(cycle.Curve), width: 0.5);
        }

        chart.Line("mean", Ink.Blue, Points(mean), width: 2);
        return channel.FootOffPercent is { } off ? chart.Moment("foot off", Ink.Purple, off) : chart;
    }
}
