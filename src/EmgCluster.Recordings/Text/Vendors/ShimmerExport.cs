namespace EmgCluster.Recordings.Text.Vendors;

/// <summary>
/// Shimmer Consensys: names such as <c>Shimmer_9507_EMG_CH1_16BIT_CAL</c> over a row of units.
/// A signal may stand twice, as counts and calibrated.
/// </summary>
internal static class ShimmerExport
{
    private const string Calibrated = "_CAL";
    private const string Counts = "_UNCAL";

    /// <summary>Shimmer's other programs say in a row of its own, between the names and the units, which columns are calibrated.</summary>
    public static bool IsFormRow(string[] row) =>
        row.Length > 1 && row.All(cell => Ending(cell).Length > 0) && row.Any(cell => Ending(cell) == Calibrated);

    /// <summary>The ending that Consensys gives a name, for a cell of that row.</summary>
    public static string Ending(string form) => form.ToUpperInvariant() switch { "CAL" => Calibrated, "RAW" or "UNCAL" => Counts, _ => "" };

    public static bool Apply(TextLayout layout)
    {
        static string? Stem(TextColumn column, string ending) =>
            column.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase) ? column.Name[..^ending.Length] : null;

        var calibrated = layout.Columns.Select(column => Stem(column, Calibrated)).OfType<string>().ToList();
        if (calibrated.Count == 0
            || !layout.Columns.TrueForAll(column =>
                (Stem(column, Calibrated) ?? Stem(column, Counts)) is not null || column.Name.Length == 0))
        {
            return false;
        }

        // An uncalibrated time counts the ticks of a crystal.
        foreach (var column in layout.Columns.Where(column => Stem(column, Counts) is { } stem && calibrated.Contains(stem)))
        {
            column.Role = column.Role == ColumnRole.Time ? ColumnRole.Ignored : column.Role;
            column.Kind = ChannelKind.Other;
        }

        return true;
    }
}
