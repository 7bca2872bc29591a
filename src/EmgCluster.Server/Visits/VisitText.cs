using EmgCluster.Analysis;
using EmgCluster.Reports.Html;

namespace EmgCluster.Server.Visits;

/// <summary>
/// A visit as plain text, to paste into a patient's notes. It has no columns, since a notes field seldom has a fixed-width font.
/// </summary>
internal static class VisitText
{
    public static string Of(Visit visit)
    {
        var summary = new VisitSummary(visit);
        var maker = $"Recorded with EmgCluster {AnalysisReport.ProductVersion}, which is not a certified medical device.";
        IEnumerable<string>[] paragraphs =
        [
            [$"{VisitSummary.Kind}: {summary.Who}", $"Time: {summary.When}", .. summary.Facts.Select(Line)],
            summary.Cautions,
            Headed("Exercises", Steps(visit)),
            Headed(
                "Muscles",
                [
                    .. visit.Muscles.Select(muscle => Row(Wording.Muscle(muscle), muscle, summary.MuscleMeasures)),
                    .. summary.Symmetries.Select(Line),
                ]),
            Headed("Notes", [.. summary.Notes]),
            [$"Session {visit.Status.Id}. {maker}"],
        ];
        return string.Join("\n\n", paragraphs.Select(lines => string.Join('\n', lines)).Where(text => text.Length > 0)) + "\n";
    }

    private static List<string> Steps(Visit visit)
    {
        var lines = new List<string>();
        foreach (var (index, step) in visit.Steps.Index())
        {
            var asked = $"{Wording.Number(index + 1)}. {Wording.Name(step)}: {Wording.Asked(step.Asked)}.";
            lines.Add($"{asked} {Wording.Done(step)}. {VisitSummary.Remark(step)}".TrimEnd());
            lines.AddRange(
                VisitSummary.Measured(step).Select(channel => "   " + Row(Wording.Muscle(channel), channel, VisitSummary.StepMeasures)));
        }

        return lines;
    }

    private static string Row<T>(string name, T row, IEnumerable<Measure<T>> measures)
    {
        var known = measures.Select(measure => (measure.Heading, Text: measure.Text(row))).Where(figure => figure.Text != Figures.Unknown);
        return $"{name}: {string.Join(", ", known.Select(figure => InSentence(figure.Heading, figure.Text)))}";
    }

    private static string InSentence(string heading, string text) => heading switch
    {
        "MVC" => $"MVC {text}",
        "Of MVC" => $"{text} of MVC",
        _ => $"{heading.ToLowerInvariant()} {text}",
    };

    private static string Line((string Label, string Value) fact) => $"{fact.Label}: {fact.Value}";

    private static List<string> Headed(string heading, List<string> lines) => lines.Count == 0 ? [] : [heading, .. lines];
}
