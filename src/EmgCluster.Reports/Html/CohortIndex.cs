using EmgCluster.Analysis;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Plots;
using EmgCluster.Reports.Studies;
using static EmgCluster.Reports.Html.Figures;

namespace EmgCluster.Reports.Html;

/// <summary>
/// A folder's front page: what failed, which channels are bad, each condition's figures, and a link to each recording's page.
/// </summary>
/// <param name="counted">What each file's count is of.</param>
/// <param name="pageOf">The path of a recording's page, from the index.</param>
internal sealed class CohortIndex(
    string title, string counted, IReadOnlyList<string> fields, List<FileResult> results, Func<string, string> pageOf)
{
    private const int MostPlots = 32;

    /// <param name="headlines">Figures of the summary, of which the first that is known is plotted.</param>
    public string Build(StudySummary? summary, IReadOnlyList<string> headlines)
    {
        var failed = results.FindAll(result => result.Error is not null);
        var bad = results
            .SelectMany(result => result.Digest?.BadChannels ?? [], (result, bad) => (result, new string?[] { bad.Name, bad.Fault }))
            .ToList();
        var html = new Markup()
            .Add($"{List("Failed", ["Why"], failed.Select(result => (result, new[] { result.Error })))}")
            .Add($"{List("Bad channels", ["Channel", "Fault"], bad)}")
            .Add($"{(summary is null ? null : Plots(summary, headlines))}");
        string?[] Cells(FileResult result) =>
        [
            .. result.Place,
            Fixed(result.Digest!.ChannelCount, 0),
            Duration(result.Digest.Seconds),
            Fixed(result.Digest.Count, 0),
            string.Join(' ', result.Digest.Notes),
        ];

        var analysed = results.Where(result => result.Digest is not null).Select(result => (result, Cells(result)));
        html.Add($"{List("Recordings", [.. fields, "channels", "length", $"{counted} count", "notes"], analysed)}");
        (string, string)[] facts =
            [("Files", Fixed(results.Count, 0)), ("Failed", Fixed(failed.Count, 0)), ("Bad channels", Fixed(bad.Count, 0))];
        return HtmlPage.Build("EMG study", new ReportHeading(title, facts, []), html, null, null, AnalysisReport.ProductVersion);
    }

    /// <summary>For each muscle, a line for each person across the conditions, and their mean.</summary>
    private static Markup? Plots(StudySummary summary, IReadOnlyList<string> headlines)
    {
        var figure = headlines.Select(name => summary.Figures.ToList().IndexOf(name))
            .FirstOrDefault(i => summary.Groups.Any(group => group.Mean(i) is not null), -1);
        if (figure < 0)
        {
            return null;
        }

        var person = summary.Fields.ToList().IndexOf(StudyDesign.Person);
        var condition = summary.Fields.ToList().IndexOf(StudyDesign.Condition);
        string ConditionOf(StudySummary.Group group) =>
            condition >= 0 ? group.Place[condition] : string.Join(' ', group.Place.Where((_, i) => i != person));

        var known = summary.Groups.Where(group => group.Mean(figure) is not null).ToList();
        var conditions = known.Select(ConditionOf).Distinct().ToList();
        var isAmplitude = summary.Figures[figure] is "rms" || summary.Figures[figure].EndsWith("amplitude", StringComparison.Ordinal);
        var words = string.Join(' ', summary.Figures[figure].Split('_').Select(word => word switch
        {
            "mvc" or "rms" => word.ToUpperInvariant(),
            "s" => "(s)",
            _ => word,
        }));
        return Grid($"By condition: {words}", known.GroupBy(group => (group.Channel, group.Unit)).Take(MostPlots).Select(muscle =>
        {
            (double X, double Y) Point(StudySummary.Group group) => (conditions.IndexOf(ConditionOf(group)), group.Mean(figure)!.Value);

            var y = isAmplitude
                ? ShownUnit.For(muscle.Key.Unit, muscle.Select(group => Point(group).Y)).Axis(minimum: 0)
                : new Axis(words, 0);
            var chart = new Chart(muscle.Key.Channel, Axis.Of("", conditions), y) { Width = 470, Height = 190, Left = 56 };
            foreach (var points in muscle.GroupBy(group => person >= 0 ? group.Place[person] : "", Point))
            {
                chart.Line(null, Ink.Grey, points.Order(), width: 0.7).Dots("person", Ink.Grey, points);
            }

            var means = muscle.Select(Point).GroupBy(point => point.X, (x, points) => (x, points.Average(point => point.Y)))
                .Order().ToList();
            return chart.Line(null, Ink.Blue, means, width: 2).Dots("mean", Ink.Blue, means);
        }));
    }

    /// <summary>A table of any length whose rows start with their file, which is a link where it has a page.</summary>
    private Markup List(string heading, IEnumerable<string> columns, IEnumerable<(FileResult File, string?[] Cells)> rows)
    {
        var body = new Markup();
        var count = 0;
        foreach (var (file, cells) in rows)
        {
            var link = string.Join('/', pageOf(file.Path).Split('/').Select(Uri.EscapeDataString));
            if (file.Error is null)
            {
                body.Add($"""<tr><td><a href="{link}">{file.Path}</a></td>""");
            }
            else
            {
                body.Add($"<tr><td>{file.Path}</td>");
            }

            Array.ForEach(cells, cell => body.Add($"<td>{cell}</td>"));
            body.Add($"</tr>\n");
            count++;
        }

        if (count == 0)
        {
            return body;
        }

        var head = columns.Prepend("file").Aggregate(new Markup(), (html, column) =>
            html.Add($"""<th scope="col">{column[..1].ToUpperInvariant()}{column[1..]}</th>"""));
        return new Markup()
            .Add($"""<h2>{heading}</h2><div class="table words" tabindex="0" role="group" aria-label="{heading}">""")
            .Add($"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>");
    }
}
