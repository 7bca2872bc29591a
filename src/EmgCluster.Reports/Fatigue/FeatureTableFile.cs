using EmgCluster.Analysis.Fatigue;
using EmgCluster.Recordings;

namespace EmgCluster.Reports.Fatigue;

/// <summary>A <see cref="FeatureTable"/> as CSV, with the column names of the toolbox's <c>master_df.csv</c>.</summary>
internal static class FeatureTableFile
{
    private const string Set = "file_id";
    private const string Person = "person";
    private const string Fatigued = "is_fatigued";
    private const string Number = "rep";

    /// <summary>Columns that are no known feature are passed over.</summary>
    /// <exception cref="RecordingException">The file is not such a table.</exception>
    public static FeatureTable Read(string path)
    {
        var table = TextTable.Read(path, [Set, Person, Fatigued, .. FeatureCatalog.All]);
        var set = table.Require(Set);
        var fatigued = table.Require(Fatigued);
        var number = table.Require(Number);
        var person = table.Find(Person);
        var features = FeatureCatalog.All.Where(name => table.Find(name) is not null).ToList();
        var columns = features.ConvertAll(name => table.Require(name));

        FeatureRow ReadRow(TextRow row)
        {
            var id = LabelCells.Id(table, row, set);
            return new FeatureRow(
                id,
                LabelCells.Person(row, person, id),
                LabelCells.Repetition(table, row, number)
                    ?? throw new RecordingException(
                        $"{table.Name}, line {row.Line}: {Number} is empty. Number the repetition, or remove the line."),
                ReadClass(table, row, fatigued),
                [.. columns.Select(column => table.Number(row, column) ?? double.NaN)]);
        }

        return table.Rows.Count > 0
            ? new FeatureTable(table.Name, features, [.. table.Rows.Select(ReadRow)])
            : throw new RecordingException($"{table.Name} has no repetitions. Make the table with emg fatigue dataset.");
    }

    public static string ToCsv(FeatureTable table)
    {
        var csv = new CsvTable().Row([Set, Person, Fatigued, .. table.Features]);
        foreach (var row in table.Rows)
        {
            csv.Row([row.Set, row.Person, row.Fatigued ? 1 : 0, .. row.Values.Cast<object>()]);
        }

        return csv.Take();
    }

    private static bool ReadClass(TextTable table, TextRow row, int column) =>
        bool.TryParse(row[column], out var stated)
            ? stated
            : table.Number(row, column) switch
            {
                0 => false,
                1 => true,
                _ => throw new RecordingException(
                    $"{table.Name}, line {row.Line}: {Fatigued} is {(row[column].Length > 0 ? row[column] : "empty")}. "
                    + "Write 1 for a fatigued repetition and 0 for a fresh one."),
            };
}
