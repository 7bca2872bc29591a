using EmgCluster.Analysis;
using EmgCluster.Recordings;
using static System.FormattableString;

namespace EmgCluster.Reports.Validation;

/// <summary>Scores a report's contractions against people's marks, and each set of marks against those before it.</summary>
internal static class ReportValidator
{
    /// <summary>Minor contractions take no part, since the report does not count them.</summary>
    /// <exception cref="RecordingException">The marks cannot be those of this recording.</exception>
    public static AnalysisReport Validate(AnalysisReport report, IReadOnlyList<MarkFile> files)
    {
        List<string> notes = [.. report.Notes, .. files.SelectMany(file => OtherChannels(file, report))];
        List<Agreement> agreements = [];
        foreach (var channel in report.Channels)
        {
            var seconds = channel.SampleCount / channel.Rate;
            var sets = Distinguished([.. files.SelectMany(file => file.On(channel.Name, channel.Rate))]);
            notes.AddRange(sets.Select(set => PastTheEnd(set.Name, set.Marks, seconds)).OfType<string>());

            var found = channel.Contractions
                .Where(contraction => !contraction.Minor)
                .Select(contraction => new Mark(contraction.StartSeconds, contraction.EndSeconds));
            agreements.AddRange(
                sets.Select(set => Agreement.Between(channel.Name, seconds, set, (EnumNames.Of(report.Settings.Detector), found))));
            agreements.AddRange(
                sets.SelectMany((first, i) => sets.Skip(i + 1).Select(second => Agreement.Between(channel.Name, seconds, first, second))));
        }

        return report with { Validation = agreements, Notes = [.. notes.Distinct()] };
    }

    /// <summary>Numbers the sets that share a name, as files from two raters' folders do.</summary>
    private static List<(string Name, IEnumerable<Mark> Marks)> Distinguished(List<(string Name, IEnumerable<Mark> Marks)> sets)
    {
        bool IsShared(string name) => sets.Count(set => set.Name == name) > 1;
        return [.. sets.Select((set, i) => IsShared(set.Name) ? (Invariant($"{set.Name} ({i + 1})"), set.Marks) : set)];
    }

    private static IEnumerable<string> OtherChannels(MarkFile file, AnalysisReport report)
    {
        var analysed = report.Channels.Select(channel => channel.Name).ToList();
        var others = file.Channels.Except(analysed, StringComparer.OrdinalIgnoreCase).ToList();
        if (report.Channels.All(channel => file.On(channel.Name, channel.Rate).Count == 0))
        {
            throw MarkSet.NoneAnalysed(file.Name, others[0], analysed);
        }

        return others.Select(name => MarkSet.NotAnalysed(file.Name, name));
    }

    private static string? PastTheEnd(string name, IEnumerable<Mark> marks, double seconds)
    {
        var late = marks.Count(mark => mark.StartSeconds >= seconds);
        if (2 * late > marks.Count())
        {
            throw new RecordingException(
                Invariant($"Most marks of {name} lie past the recording's end at {seconds:0.##} s. ")
                + "If they are not in seconds, say so in the header, as in start_ms or start_sample.");
        }

        return late > 0 ? Invariant($"Marks of {name} that lie past the recording's end at {seconds:0.##} s were left out: {late}.") : null;
    }
}
