using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Reports.Html;
using EmgCluster.Reports.Plots;

namespace EmgCluster.Server.Visits;

/// <summary>
/// A visit as a printable page with no script. Its appendix is folded away, and so is not printed, until the reader opens it.
/// </summary>
internal static class VisitPage
{
    private const string SustainedMvc =
        " A step's work is a share of the level that a maximal effort holds, which is lower than the MVC's peak.";

    private static readonly Markup Style = ReadStyle();

    /// <param name="detail">The signals and each contraction.</param>
    /// <param name="isReanalysis">The detail is a later analysis. The scores rest on the live one, so they are left out.</param>
    public static string Build(Visit visit, Markup detail, bool isReanalysis)
    {
        var summary = new VisitSummary(visit);
        var wasAsked = visit.Status is not { Programme: null, Prescription: null };
        var hasShares = visit.Steps.Any(step => step.Channels.Any(channel => channel.WorkMeanPercent is not null));
        var facts = isReanalysis
            ? summary.Facts.Where(fact => fact.Label != "Outcome").Append(("Analysis", "Made again afterwards"))
            : summary.Facts;
        return new Markup().Add($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{HtmlReport.ContentSecurityPolicy}">
            <title>{summary.Who}, {visit.Zone.Text(visit.Status.OpenedAt)} – EMG report</title>
            <style>{HtmlPage.Style}{Style}</style></head>
            <body class="visit"><header class="running"><p><b>{summary.Who}</b><span>{summary.When}</span></p></header>
            <main><h1>{VisitSummary.Kind}</h1>
            {Figures.Facts("facts", facts)}{Figures.Notes("warning", summary.Cautions)}
            {(isReanalysis ? null : Results(summary))}{Notes(summary)}
            <p class="signature"><span>Signed</span><span>Date</span></p>
            <p class="note small">Session {visit.Status.Id}. Made by EmgCluster {AnalysisReport.ProductVersion}, which is not a certified medical device.
            Amplitudes are RMS, and also depend on where the electrodes were placed.{(hasShares ? SustainedMvc : null)}</p>
            <details class="appendix"{(wasAsked && !isReanalysis ? "" : " open")}>
            <summary>Appendix: the signals and each contraction. It is printed only while it is open.</summary>
            <h2>Appendix</h2>{detail}</details></main></body></html>

            """).ToString();
    }

    private static Markup Results(VisitSummary summary)
    {
        (string, Func<ChannelStatus, string>)[] columns =
        [
            ("Muscle", Wording.Muscle),
            .. summary.MuscleMeasures.Select(measure => (measure.Heading, measure.Text)),
        ];
        var muscles = Figures.Table("Muscles", summary.Visit.Muscles, columns);
        var symmetries = summary.Symmetries.Select(pair => $"{pair.Label}: {pair.Value}");
        return new Markup().Add($"{Steps(summary.Visit.Steps)}{muscles}{Figures.Notes("note", symmetries)}");
    }

    private static Markup Steps(IReadOnlyList<StepResult> steps)
    {
        var html = new Markup();
        if (steps.Count == 0)
        {
            return html;
        }

        var channels = steps.SelectMany(step => step.Channels).ToList();
        var measures = VisitSummary.StepMeasures
            .Where(measure => channels.Exists(channel => measure.Text(channel) != Figures.Unknown))
            .ToList();
        html.Add($"""<div class="table" tabindex="0" role="group" aria-label="Exercises">""");
        html.Add($"""<table class="steps"><caption>Exercises</caption>""");
        html.Add($"""<thead><tr><th scope="col">Step and muscle</th>""");
        measures.ForEach(measure => html.Add($"""<th scope="col">{measure.Heading}</th>"""));
        html.Add($"</tr></thead>\n");
        foreach (var (index, step) in steps.Index())
        {
            html.Add($"""
                <tbody><tr><th scope="rowgroup" colspan="{measures.Count + 1}">
                <p><b>{index + 1}. {Wording.Name(step)}</b><b>{Wording.Done(step)}</b></p>
                {Wording.Asked(step.Asked)}. {VisitSummary.Remark(step)}</th></tr>
                """);
            foreach (var channel in VisitSummary.Measured(step))
            {
                html.Add($"<tr><td>{Wording.Muscle(channel)}</td>");
                measures.ForEach(measure => html.Add($"<td>{measure.Text(channel)}</td>"));
                html.Add($"</tr>\n");
            }

            html.Add($"</tbody>\n");
        }

        return html.Add($"</table></div>\n");
    }

    private static Markup? Notes(VisitSummary summary) => summary.Visit.Notes.Count == 0
        ? null
        : new Markup().Add($"""<h2 class="minor">Notes</h2>{Figures.Notes("remark", summary.Notes)}""");

    private static Markup ReadStyle()
    {
        using var reader = new StreamReader(typeof(VisitPage).Assembly.GetManifestResourceStream("visit.css")!);
        return Markup.Trusted(reader.ReadToEnd());
    }
}
