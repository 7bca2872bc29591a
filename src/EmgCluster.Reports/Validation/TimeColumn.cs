using EmgCluster.Recordings;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Reports.Validation;

/// <summary>A column of times in a table of marks, with the unit that its heading gives.</summary>
/// <param name="Seconds">What one of its units is worth; null for samples.</param>
internal sealed record TimeColumn(int Index, double? Seconds)
{
    private static readonly Dictionary<string, double?> Units = new(StringComparer.OrdinalIgnoreCase)
    {
        [""] = 1,
        ["s"] = 1,
        ["sec"] = 1,
        ["secs"] = 1,
        ["seconds"] = 1,
        ["ms"] = 0.001,
        ["msec"] = 0.001,
        ["milliseconds"] = 0.001,
        ["min"] = 60,
        ["sample"] = null,
        ["samples"] = null,
        ["index"] = null,
    };

    /// <summary>Every heading that one of these words makes, such as <c>onset</c>, <c>onset_ms</c> and <c>Onset time (s)</c>.</summary>
    public static IEnumerable<string> Headings(params string[] words) => Spellings(words).Select(spelling => spelling.Heading);

    /// <exception cref="RecordingException">The heading has a unit that is no unit of time.</exception>
    public static TimeColumn? Find(TextTable table, params string[] words)
    {
        // Headings with a unit come first, since "start" would also find "start (ms)".
        foreach (var (heading, unit) in Spellings(words).OrderBy(spelling => spelling.Unit.Length == 0))
        {
            if (table.Find(heading) is { } index)
            {
                return unit.Length > 0 || TextHeader.SplitUnit(table.Columns[index]).Unit is null
                    ? new TimeColumn(index, Units[unit])
                    : throw UnknownUnit(table, index);
            }
        }

        // An "end (frames)" must not be passed over as if it were a column of remarks.
        static string BeforeBracket(string column) => column.Split('(', '[')[0].Replace(" ", "", StringComparison.Ordinal);
        var headings = Headings(words).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var bracketed = table.Columns.ToList().FindIndex(column => headings.Contains(BeforeBracket(column)));
        return bracketed < 0 ? null : throw UnknownUnit(table, bracketed);
    }

    /// <summary>A row's time in seconds; null if the cell is empty. A clock's <c>1:02.5</c> is 62.5 s.</summary>
    public double? Read(TextTable table, TextRow row, double rateHz) =>
        row[Index].Contains(':', StringComparison.Ordinal) && TextNumbers.ParseTime(row[Index]) is >= 0 and var clock
            ? clock
            : table.Number(row, Index) * (Seconds ?? 1 / rateHz);

    private static RecordingException UnknownUnit(TextTable table, int column) =>
        new($"{table.Name}: the unit of \"{table.Columns[column]}\" is not known. Give times in s, ms or samples.");

    private static IEnumerable<(string Heading, string Unit)> Spellings(string[] words) =>
        from word in words
        from middle in (string[])["", "time"]
        from unit in Units.Keys
        select (word + middle + unit, unit);
}
