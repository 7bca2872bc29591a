using System.Globalization;
using System.Text.Json;
using EmgCluster.Reports.Plots;

namespace EmgCluster.Reports.Html;

/// <summary>Figures and tables as a report shows them. What is not known is a dash.</summary>
internal static class Figures
{
    public const string Unknown = "–";

    private const int MostRows = 500;

    public static string Fixed(double? value, int decimals, string? unit = null) =>
        With(value?.ToString($"F{decimals}", CultureInfo.InvariantCulture), unit);

    public static string Duration(double seconds) =>
        seconds < 120
            ? Fixed(seconds, 1, "s")
            : $"{Fixed(Math.Floor(Math.Round(seconds) / 60), 0, "min")} {Fixed(Math.Round(seconds) % 60, 0, "s")}";

    /// <summary>"dropping out" for DroppingOut.</summary>
    public static string Words(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()).Replace('-', ' ');

    /// <summary>A table of the first rows of <paramref name="items"/>. A column that is unknown throughout is left out.</summary>
    public static Markup Table<T>(string caption, IReadOnlyList<T> items, params (string Heading, Func<T, string> Cell)[] columns)
    {
        var html = new Markup();
        if (items.Count == 0)
        {
            return html;
        }

        var shown = items.Take(MostRows).ToList();
        columns = Array.FindAll(columns, column => shown.Exists(item => column.Cell(item) != Unknown));
        var shortened = items.Count > MostRows ? $": the first {MostRows} of {items.Count}. The CSV tables have them all." : "";
        html.Add($"""<div class="table" tabindex="0" role="group" aria-label="{caption}">""");
        html.Add($"<table><caption>{caption}{shortened}</caption><thead><tr>");
        Array.ForEach(columns, column => html.Add($"""<th scope="col">{column.Heading}</th>"""));
        html.Add($"</tr></thead><tbody>");
        foreach (var item in shown)
        {
            html.Add($"<tr>");
            Array.ForEach(columns, column => html.Add($"<td>{column.Cell(item)}</td>"));
            html.Add($"</tr>\n");
        }

        return html.Add($"</tbody></table></div>\n");
    }

    /// <summary>Labelled values, side by side. Those that are unknown are left out.</summary>
    public static Markup Facts(string style, IEnumerable<(string Label, string Value)> facts)
    {
        var html = new Markup().Add($"""<dl class="{style}">""");
        foreach (var (label, value) in facts.Where(fact => fact.Value != Unknown))
        {
            html.Add($"<div><dt>{label}</dt><dd>{value}</dd></div>");
        }

        return html.Add($"</dl>\n");
    }

    public static Markup Figure(Chart chart) => new Markup().Add($"<figure>{chart.ToSvg()}</figure>\n");

    /// <summary>Small plots, side by side under a heading. Nothing if there are none.</summary>
    public static Markup Grid(string heading, IEnumerable<Chart?> charts)
    {
        var figures = charts.OfType<Chart>().Select(Figure).ToList();
        var joined = figures.Aggregate(new Markup(), (html, figure) => html.Add($"{figure}"));
        return figures.Count == 0 ? joined : new Markup().Add($"""<section><h2>{heading}</h2><div class="pair">{joined}</div></section>""");
    }

    public static Markup Notes(string style, IEnumerable<string?> notes) =>
        notes.OfType<string>().Aggregate(new Markup(), (html, note) => html.Add($"""<p class="{style}">{note}</p>"""));

    private static string With(string? number, string? unit) => number is null ? Unknown : $"{number} {unit}".TrimEnd();
}
