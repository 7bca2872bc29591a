using EmgCluster.Analysis.Lab;
using EmgCluster.Reports.Plots;
using static EmgCluster.Reports.Html.Figures;

namespace EmgCluster.Reports.Html;

/// <summary>Draws a recording's events on plots over time, each label in the same colour throughout a page.</summary>
internal sealed class EventLines(IReadOnlyList<TrialEvent> events)
{
    /// <summary>The legend has room for about this many letters. Beyond that, labels stand beside their lines.</summary>
    private const int LegendLetters = 85;

    private readonly List<IGrouping<string, double>> _labels = [.. events.GroupBy(found => found.Label, found => found.Seconds)];

    /// <param name="named">
    /// This plot's legend is the page's key. Labels that do not fit a legend stand beside their lines on every plot.
    /// </param>
    public Chart Draw(Chart chart, bool named = false)
    {
        var hasColours = _labels.Count <= Ink.Series.Count;
        var hasLegend = hasColours && _labels.Sum(label => label.Key.Length) <= LegendLetters;
        if (hasColours)
        {
            foreach (var (i, label) in _labels.Index())
            {
                chart.Moments(hasLegend && named ? label.Key : null, Ink.Series[i], label);
            }
        }
        else
        {
            chart.Moments(named ? "event" : null, Ink.Purple, events.Select(found => found.Seconds));
        }

        return hasLegend ? chart : chart.Captions(events.Select(found => (found.Seconds, found.Label)));
    }

    public Markup Table() => Figures.Table(
        "Events",
        events,
        ("Label", e => e.Label),
        ("Time (s)", e => Fixed(e.Seconds, 3)),
        ("Duration (s)", e => Fixed(e.DurationSeconds, 3)));
}
