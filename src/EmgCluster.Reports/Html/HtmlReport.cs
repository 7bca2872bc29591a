using System.Globalization;
using EmgCluster.Analysis;
using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;
using EmgCluster.Reports.Plots;
using static EmgCluster.Reports.Html.Figures;

namespace EmgCluster.Reports.Html;

/// <summary>
/// What stands at the top of a report: its title, labelled facts such as the person and the date, and notes such as a therapist's.
/// </summary>
internal sealed record ReportHeading(string Title, IReadOnlyList<(string Label, string Value)> Facts, IReadOnlyList<string> Notes)
{
    public static ReportHeading Of(Recording recording, string title) =>
        new(
            title,
            [
                ("Format", recording.Format),
                ("Recorded", recording.StartedAt?.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture) ?? Unknown),
            ],
            []);
}

/// <summary>A report as one printable HTML page, with no script and nothing to fetch.</summary>
internal static class HtmlReport
{
    /// <summary>What the page allows itself. A server should send the same as a header.</summary>
    public const string ContentSecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'";

    /// <summary>
    /// The figures are the report's. The recording is analysed again, with the report's settings, only to draw the signal, envelope and
    /// threshold; its channels are matched to the report's by name. Without it, the plots show the contractions alone.
    /// </summary>
    /// <param name="channels">The choices that gave the report's channels, if they are not the recording's EMG channels.</param>
    public static string Build(
        Recording? recording,
        AnalysisReport report,
        ReportHeading heading,
        IReadOnlyList<string>? channels = null,
        CancellationToken cancellation = default) =>
        Build(report, TracesOf(recording, report, channels, cancellation), heading, recording?.Annotations ?? []);

    /// <summary>The same without a heading, to stand within another page.</summary>
    public static Markup Appendix(Recording? recording, AnalysisReport report, CancellationToken cancellation) => new Markup().Add($"""
        {Facts("facts", FactsOf(report))}{Body(report, TracesOf(recording, report, null, cancellation), recording?.Annotations ?? [])}
        <footer><p>{MethodsOf(report)} Times count from the first sample.</p>
        <details><summary>Settings</summary><pre>{AnalysisJson.Serialize(report.Settings)}</pre></details></footer>
        """);

    /// <param name="annotations">Drawn if the report has no events of its own.</param>
    public static string Build(
        AnalysisReport report,
        IReadOnlyList<ChannelTrace> traces,
        ReportHeading heading,
        IReadOnlyList<Annotation> annotations)
    {
        heading = heading with { Facts = [.. heading.Facts, .. FactsOf(report)] };
        return HtmlPage.Build(
            "EMG report",
            heading,
            Body(report, traces, annotations),
            MethodsOf(report),
            AnalysisJson.Serialize(report.Settings),
            report.Version);
    }

    private static IReadOnlyList<ChannelTrace> TracesOf(
        Recording? recording,
        AnalysisReport report,
        IReadOnlyList<string>? channels,
        CancellationToken cancellation)
    {
        AnalysisReport Again(Recording source, IReadOnlyList<IPipelineSink>? observers, CancellationToken stop) =>
            RecordingAnalyzer.Analyze(source, report.Settings, channels, observers, stop);

        var canPlot = recording is not null && recording.Channels.Any(channel => channel.SampleCount > 0);
        return canPlot ? ChannelTrace.Analyze(recording!, Again, channels, cancellation).Traces : [];
    }

    private static double SecondsOf(AnalysisReport report) =>
        report.Channels.Select(channel => channel.SampleCount / channel.Rate).DefaultIfEmpty().Max();

    private static (string, string)[] FactsOf(AnalysisReport report) =>
        [("Length", Duration(SecondsOf(report))), ("Detector", Words(report.Settings.Detector))];

    private static string MethodsOf(AnalysisReport report) => report.Methods + " Minor contractions are not counted.";

    private static Markup Body(AnalysisReport report, IReadOnlyList<ChannelTrace> traces, IReadOnlyList<Annotation> annotations)
    {
        var events = new EventLines(
            report.Events ?? [.. annotations.Select(a => new TrialEvent(a.StartSeconds, a.Text, a.DurationSeconds))]);
        var unused = traces.ToList();
        var channels = report.Channels.Select(channel =>
        {
            var trace = unused.Find(trace => trace.Channel.Name == channel.Name);
            unused.RemoveAll(other => other == trace);
            return (Report: channel, Trace: trace);
        }).ToList();
        var traced = channels.FindAll(channel => channel.Trace is not null);

        var html = new Markup().Add(
            $"{Notes("remark", [Correction(report.Marks)])}{Notes("warning", report.Notes)}{Summary(report)}{WhyNoFatigue(report)}");
        if (traced.Count > 1)
        {
            var stack = new LaneStack("Signals as recorded", new Axis("Time (s)", 0, SecondsOf(report)), "contraction", "artifact");
            var chart = stack.Of(traced.ConvertAll(channel => ChannelPlots.Lane(channel.Report, channel.Trace!)));
            html.Add($"{Figure(events.Draw(chart, named: true))}");
        }

        channels.ForEach(channel => html.Add($"{ChannelSection.Build(channel.Report, channel.Trace, events, isAlone: traced.Count <= 1)}"));
        return html.Add($"{Grid("Spectra as recorded", SpectrumTrace.Charts(traces))}{events.Table()}");
    }

    private static string? Correction(MarkCorrection? marks)
    {
        if (marks is null)
        {
            return null;
        }

        var author = marks.Author is null ? "" : $" by {marks.Author}";
        return $"Corrected marks{author}, from {marks.Source}, on {string.Join(", ", marks.Channels)}: "
            + FormattableString.Invariant($"{marks.Kept} kept, {marks.Changed} changed, {marks.Added} added, {marks.Removed} removed.");
    }

    /// <summary>One line with the commonest reason that fatigue is unknown, in place of a section for each channel.</summary>
    private static Markup WhyNoFatigue(AnalysisReport report)
    {
        var unknown = report.Channels.Where(channel => channel.Fatigue.Trend == FatigueTrend.Unknown).ToList();
        if (unknown.Count == 0)
        {
            return new Markup();
        }

        var which = unknown.Count < report.Channels.Count ? $" for {string.Join(", ", unknown.Select(channel => channel.Name))}" : "";
        var reason = unknown.CountBy(channel => channel.Fatigue.Reason ?? "").MaxBy(each => each.Value).Key;
        return Notes("note", [$"Fatigue is not known{which}. {reason}"]);
    }

    private static Markup Summary(AnalysisReport report) => Table(
        "Channels",
        report.Channels,
        ("Channel", c => c.Name),
        ("Contractions", c => Fixed(c.ContractionCount, 0)),
        ("Minor", c => Fixed(c.MinorCount, 0)),
        ("Met the targets", c => Fixed(ChannelSection.HasTargets(c) ? c.GoodCount : null, 0)),
        ("Under tension", c => Duration(c.WorkRest.SecondsUnderTension)),
        ("Highest peak", c => ChannelPlots.UnitOf(c).Format(HighestPeak(c), withUnit: true)),
        ("Fatigue trend", c => c.Fatigue.Trend == FatigueTrend.Unknown ? Unknown : Words(c.Fatigue.Trend)),
        ("Signal", c => Words(c.Quality.Quality)),
        ("Artifacts", c => Fixed(c.Artifacts.Count, 0)));

    /// <summary>The highest peak of the exercise. A calibration's efforts are no part of that.</summary>
    private static double? HighestPeak(ChannelReport channel) =>
        channel.Contractions.Where(found => !found.Calibration && found.SetAside is null).Max(found => (double?)found.PeakAmplitude);
}
