using System.Globalization;
using EmgCluster.Analysis;
using EmgCluster.Recordings;
using EmgCluster.Reports.Plots;
using static EmgCluster.Reports.Html.Figures;

namespace EmgCluster.Reports.Html;

/// <summary>What stands at the top of a report: its title, labelled facts such as the person and the date, and notes such as a therapist's.</summary>
internal sealed record ReportHeading(string Title, IReadOnlyList<(string Label, string Value)> Facts, IReadOnlyList<string> Notes)
{
    public static ReportHeading Of(Recording recording, string title) =>
        new(title, [("Format", recording.Format), ("Recorded", recording.StartedAt?.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture) ?? Unknown)], []);
}

/// <summary>A report as one printable HTML page, with no script and nothing to fetch.</summary>
internal static class HtmlReport
{
    /// <summary>What the page allows itself. A server should send the same as a header.</summary>
    public const string ContentSecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'";

    private static readonly Markup Style = ReadStyle();

    /// <summary>
    /// The figures are the report's. The recording is analysed again, with the report's settings, only to draw the signal, envelope and threshold;
    /// its channels are matched to the report's by name. Without it, the plots show the contractions alone.
    /// </summary>
    /// <param name="channels">The choices that gave the report's channels, if they are not the recording's EMG channels.</param>
    public static string Build(Recording? recording, AnalysisReport report, ReportHeading heading, IReadOnlyList<string>? channels = null, CancellationToken cancellation = default)
    {
        AnalysisReport Again(Recording source, IReadOnlyList<IPipelineSink>? observers, CancellationToken stop) => RecordingAnalyzer.Analyze(source, report.Settings, channels, observers, stop);

        var canPlot = recording is not null && recording.Channels.Any(channel => channel.SampleCount > 0);
        return Build(report, canPlot ? ChannelTrace.Analyze(recording!, Again, channels, cancellation).Traces : [], heading, recording?.Annotations ?? []);
    }

    public static string Build(AnalysisReport report, IReadOnlyList<ChannelTrace> traces, ReportHeading heading, IReadOnlyList<Annotation> annotations)
    {
        var seconds = report.Channels.Select(channel => channel.SampleCount / channel.Rate).DefaultIfEmpty().Max();
        var html = new Markup().Add($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{ContentSecurityPolicy}">
            <title>{heading.Title} – EMG report</title>
            <style>{Style}</style></head>
            <body><header><p class="kind">EMG report</p><h1>{heading.Title}</h1>
            {Facts("facts", [.. heading.Facts, ("Length", Duration(seconds)), ("Detector", Words(report.Settings.Detector))])}</header>
            <main>{Notes("remark", heading.Notes)}{Notes("warning", report.Notes)}{Summary(report)}
            """);
        var unused = traces.ToList();
        foreach (var channel in report.Channels)
        {
            var trace = unused.Find(trace => trace.Channel.Name == channel.Name);
            unused.RemoveAll(other => other == trace);
            html.Add($"{ChannelSection.Build(channel, trace)}");
        }

        return html.Add($"""
            {Table("Annotations", annotations, ("Text", a => a.Text), ("Start (s)", a => Fixed(a.StartSeconds, 3)), ("Duration (s)", a => Fixed(a.DurationSeconds, 3)))}</main>
            <footer><p>{report.Methods}</p><p>Made by EmgCluster {report.Version}, which is not a certified medical device. Times count from the first sample. Minor contractions are not counted.</p>
            <details><summary>Settings</summary><pre>{AnalysisJson.Serialize(report.Settings)}</pre></details></footer></body></html>

            """).ToString();
    }

    private static Markup Summary(AnalysisReport report) => Table(
        "Channels",
        report.Channels,
        ("Channel", c => c.Name),
        ("Contractions", c => Fixed(c.ContractionCount, 0)),
        ("Minor", c => Fixed(c.MinorCount, 0)),
        ("Met the targets", c => Fixed(ChannelSection.HasTargets(c) ? c.GoodCount : null, 0)),
        ("Under tension", c => Duration(c.WorkRest.SecondsUnderTension)),
        ("Highest peak", c => Amplitude(c.Contractions.Max(contraction => (double?)contraction.PeakAmplitude), c.Unit)),
        ("Fatigue trend", c => Words(c.Fatigue.Trend)),
        ("Signal", c => Words(c.Quality.Quality)),
        ("Artifacts", c => Fixed(c.Artifacts.Count, 0)));

    private static Markup ReadStyle()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return Markup.Trusted(reader.ReadToEnd());
    }
}
