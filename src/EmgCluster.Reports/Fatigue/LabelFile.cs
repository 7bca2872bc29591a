using EmgCluster.Analysis.Fatigue;
using EmgCluster.Recordings;

namespace EmgCluster.Reports.Fatigue;

/// <summary>A recording of one set, and the repetition, from 1, at which fatigue began. Null is never.</summary>
internal sealed record SetLabel(string Id, string Person, int? Onset);

/// <summary>Reads a table of <c>id</c> and <c>label</c>, with an optional <c>person</c>.</summary>
internal static class LabelFile
{
    /// <summary>Each id once, in the file's order.</summary>
    /// <exception cref="RecordingException">The file is not such a table, or contradicts itself.</exception>
    public static List<SetLabel> Read(string path)
    {
        var table = TextTable.Read(path, "id", "label", "person");
        var id = table.Require("id", "file_id");
        var label = table.Require("label", "onset");
        var person = table.Find("person");
        var labels = new OrderedDictionary<string, SetLabel>(StringComparer.Ordinal);
        foreach (var row in table.Rows)
        {
            var set = LabelCells.Id(table, row, id);
            var next = new SetLabel(set, LabelCells.Person(row, person, set), LabelCells.Repetition(table, row, label));
            if (!labels.TryAdd(set, next) && labels[set] != next)
            {
                throw new RecordingException(
                    $"{table.Name}, line {row.Line}: {set} was labelled differently on an earlier line. Keep one of the two.");
            }
        }

        return labels.Count > 0
            ? [.. labels.Values]
            : throw new RecordingException($"{table.Name} has no labels. Give it a row of id and label for each recording.");
    }
}

/// <summary>The cells that label files and feature tables have in common.</summary>
internal static class LabelCells
{
    public static string Id(TextTable table, TextRow row, int column) =>
        row[column] is { Length: > 0 } id
            ? id
            : throw new RecordingException(
                $"{table.Name}, line {row.Line}: {table.Columns[column]} is empty. Name the recording, or remove the line.");

    public static string Person(TextRow row, int? column, string set) =>
        column is { } stated && row[stated].Length > 0 ? row[stated] : FeatureTable.PersonOf(set);

    public static int? Repetition(TextTable table, TextRow row, int column) =>
        table.Number(row, column) switch
        {
            null => null,
            >= 1 and <= int.MaxValue and var number when double.IsInteger(number) => (int)number,
            _ => throw new RecordingException(
                $"{table.Name}, line {row.Line}: {table.Columns[column]} is {row[column]}, which is no repetition. "
                + "They count from 1; write NA for none."),
        };
}
