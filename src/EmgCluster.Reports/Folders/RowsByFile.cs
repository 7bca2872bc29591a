using EmgCluster.Recordings;

namespace EmgCluster.Reports.Folders;

/// <summary>
/// The rows of a table that speak of each recording, where a column <c>file</c> says so. Without one, all rows speak of all.
/// </summary>
internal sealed class RowsByFile(TextTable table)
{
    private readonly ILookup<string, TextRow>? _rows = table.Find("file") is { } column
        ? table.Rows.ToLookup(row => Tidy(row[column]), StringComparer.OrdinalIgnoreCase)
        : null;

    public bool NamesFiles => _rows is not null;

    public static string Tidy(string path)
    {
        var tidy = path.Replace('\\', '/');
        return tidy.StartsWith("./", StringComparison.Ordinal) ? tidy[2..] : tidy;
    }

    /// <summary>
    /// A row may name a recording by its path within the folder, or by any end of its whole path, with or without the extension.
    /// </summary>
    public IReadOnlyList<TextRow> Of(FileTask task)
    {
        var parts = Tidy(task.FullPath is null ? task.Path : Path.GetFullPath(task.FullPath)).Split('/');
        var names = parts.Select((_, i) => string.Join('/', parts[i..]))
            .SelectMany(name => new[] { name, Path.ChangeExtension(name, null) });
        return _rows is null ? table.Rows : [.. names.Select(name => _rows[name]).FirstOrDefault(rows => rows.Any()) ?? [], .. _rows[""]];
    }
}
