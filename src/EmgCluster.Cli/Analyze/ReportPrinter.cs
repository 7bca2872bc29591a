using EmgCluster.Analysis;
using EmgCluster.Cli.Shell;
using EmgCluster.Reports.Plots;
using static System.FormattableString;

namespace EmgCluster.Cli.Analyze;

/// <summary>
/// A report as tables for a person to read: each channel's contractions, and last, where it stays on the screen, the summary.
/// </summary>
internal static class ReportPrinter
{
    /// <summary>A longer list would scroll the other channels away.</summary>
    private const int MostListed = 200;

    public static void Write(TextWriter output, AnalysisReport report)
    {
        if (report.Channels.Sum(channel => channel.ContractionCount) <= MostListed)
        {
            foreach (var channel in report.Channels.Where(channel => channel.ContractionCount > 0))
            {
                WriteContractions(output, channel);
            }
        }

        WriteSummary(output, report.Channels);
        WriteValidation(output, report.Validation ?? []);
        output.WriteLine();
        foreach (var note in Notes(report))
        {
            output.WriteLine(Terminal.Safe(note));
        }
    }

    private static void WriteContractions(TextWriter output, ChannelReport channel)
    {
        var unit = ShownUnit.For(channel.Unit, channel.Contractions.Select(contraction => contraction.PeakAmplitude));
        output.WriteLine(Terminal.Safe(channel.Name));
        new PlainTable<(int Index, ContractionReport Item)>()
            .Number("#", "0", row => row.Index + 1)
            .Number("Start (s)", "0.00", row => row.Item.StartSeconds)
            .Number("Length (s)", "0.00", row => row.Item.DurationSeconds)
            .Amplitude(unit.Heading("Peak"), row => unit.Factor * row.Item.PeakAmplitude)
            .Amplitude(unit.Heading("RMS"), row => unit.Factor * row.Item.RmsAmplitude)
            .Number("%MVC", "0", row => row.Item.MvcPercent)
            .Number("On target (s)", "0.00", row => row.Item.SecondsOnTarget)
            .Number("Median (Hz)", "0", row => row.Item.MedianFrequencyHz)
            .Text("Grade", row =>
                row.Item.Grade == Grade.None ? null : EnumNames.Of(row.Item.Grade) + (row.Item.GradeProvisional ? "?" : ""))
            .Text("Outlier", row => row.Item.Outlier ? "yes" : null)
            .Text("Good", row => !IsJudged(channel) ? null : row.Item.IsGood ? "yes" : "no")
            .Write(output, [.. channel.Contractions.Where(contraction => !contraction.Minor).Index()]);
        output.WriteLine();
    }

    private static void WriteSummary(TextWriter output, IReadOnlyList<ChannelReport> channels) => new PlainTable<ChannelReport>()
        .Text("Channel", channel => channel.Name)
        .Number("Length (s)", "0.0", channel => channel.SampleCount / channel.Rate)
        .Number("Contractions", "0", channel => channel.ContractionCount)
        .Number("Good", "0", channel => IsJudged(channel) ? channel.GoodCount : null)
        .Number("Minor", "0", channel => channel.MinorCount)
        .Number("Active (s)", "0.0", channel => channel.WorkRest.SecondsUnderTension)
        .Number("Work/rest", "0.00", channel => channel.WorkRest.WorkRestRatio)
        .Text("Fatigue", channel => EnumNames.Of(channel.Fatigue.Trend))
        .Text("Signal", channel => EnumNames.Of(channel.Quality.Quality))
        .Text("Artifacts", Artifacts)
        .Write(output, channels);

    private static void WriteValidation(TextWriter output, IReadOnlyList<Agreement> agreements)
    {
        if (agreements.Count == 0)
        {
            return;
        }

        output.WriteLine();
        new PlainTable<Agreement>()
            .Text("Channel", row => row.Channel)
            .Text("Marks", row => row.Compared)
            .Text("Against", row => row.Reference)
            .Number("Matched", "0", row => row.Matched)
            .Number("Missed", "0", row => row.Missed)
            .Number("Extra", "0", row => row.Extra)
            .Number("F1", "0.000", row => row.F1)
            .Number("Onset (ms)", "0", row => 1000 * row.OnsetErrorSeconds)
            .Number("Offset (ms)", "0", row => 1000 * row.OffsetErrorSeconds)
            .Number("Sensitivity", "0.000", row => row.Sensitivity)
            .Number("Specificity", "0.000", row => row.Specificity)
            .Number("Kappa", "0.000", row => row.Kappa)
            .Write(output, agreements);
    }

    private static IEnumerable<string> Notes(AnalysisReport report)
    {
        var notes = report.Channels.SelectMany(
            channel => channel.Notes.Concat(channel.Fatigue.Alerts.Select(alert => Invariant($"At {alert.Seconds:0} s: {alert.Message}"))),
            (channel, note) => (channel.Name, Note: note));
        foreach (var shared in notes.GroupBy(entry => entry.Note, entry => entry.Name))
        {
            yield return shared.Count() == report.Channels.Count ? shared.Key : $"{string.Join(", ", shared)}: {shared.Key}";
        }

        if (report.Channels.Sum(channel => channel.ContractionCount) > MostListed)
        {
            yield return "There are too many contractions to list here.";
        }
        else if (report.Channels.Any(HasProvisionalGrades))
        {
            yield return "A grade with ? is relative to the channel's own efforts so far. For firm grades give --mvc or --calibrate.";
        }

        yield return "--json gives every figure, the settings and a methods paragraph; --out DIR gives plots and CSV tables.";
    }

    private static bool HasProvisionalGrades(ChannelReport channel) =>
        channel.Contractions.Any(contraction => contraction is { GradeProvisional: true, Minor: false });

    private static bool IsJudged(ChannelReport channel) => (channel.MvcCount ?? channel.DurationCount) is not null;

    private static string? Artifacts(ChannelReport channel) =>
        channel.Artifacts.Count > 0
            ? string.Join(
                ", ",
                channel.Artifacts.CountBy(artifact => artifact.Kind).Select(kind => Invariant($"{kind.Value} {EnumNames.Of(kind.Key)}")))
            : null;
}
