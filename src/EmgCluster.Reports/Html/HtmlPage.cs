using EmgCluster.Reports.Plots;
using static EmgCluster.Reports.Html.Figures;

namespace EmgCluster.Reports.Html;

/// <summary>The frame of every page: printable, with no script and nothing to fetch.</summary>
internal static class HtmlPage
{
    public static Markup Style { get; } = ReadStyle();

    /// <param name="kind">What the page is, such as "EMG report".</param>
    public static string Build(string kind, ReportHeading heading, Markup body, string? methods, string? settingsJson, string version)
    {
        var settings = settingsJson is null
            ? null
            : new Markup().Add($"<details><summary>Settings</summary><pre>{settingsJson}</pre></details>");
        var maker = $"Made by EmgCluster {version}, which is not a certified medical device.";
        return new Markup().Add($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="generator" content="EmgCluster">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{HtmlReport.ContentSecurityPolicy}">
            <title>{heading.Title} – {kind}</title>
            <style>{Style}</style></head>
            <body><header><p class="kind">{kind}</p><h1>{heading.Title}</h1>
            {Facts("facts", heading.Facts)}</header>
            <main>{Notes("remark", heading.Notes)}{body}</main>
            <footer><p>{methods}</p><p>{maker} Times count from the first sample.</p>
            {settings}</footer></body></html>

            """).ToString();
    }

    private static Markup ReadStyle()
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
        return Markup.Trusted(reader.ReadToEnd());
    }
}
