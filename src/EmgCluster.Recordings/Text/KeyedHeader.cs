namespace EmgCluster.Recordings.Text;

/// <summary>
/// A header in which the first cell of each row says what the others hold, as <c>ChannelTitle=</c> does in LabChart's exports,
/// <c>CHANNEL_NAMES</c> in Qualisys's and <c>Name</c> in Motion Analysis's. Columns of sample numbers and times have no cell.
/// </summary>
internal static class KeyedHeader
{
    public static bool Apply(TextLayout layout)
    {
        var rows = layout.Preamble.ConvertAll(layout.Split);
        string[]? Row(string key) => rows.Find(row => row[0].Equals(key, StringComparison.OrdinalIgnoreCase))?[1..];

        var names = Row("ChannelTitle=")
            ?? Row("CHANNEL_NAMES")
            ?? (Row("Rate") is not null && Row("Range") is not null ? Row("Name") : null);
        var channels = layout.Columns.FindAll(column => column.Sample.Count > 0 && column.Role == ColumnRole.Channel);
        if (names is null || channels.Count - names.Length is not (0 or 1 or 2))
        {
            return false;
        }

        if (channels.Count - names.Length == 2)
        {
            channels[0].Name = "Sample";
        }

        // A channel that was not converted to a unit has "*" for one, and is in the unit of its range.
        var units = Row("UnitName=") ?? [];
        var ranges = Row("Range=") ?? [];
        foreach (var (i, column) in channels[^names.Length..].Index())
        {
            column.Name = names[i];
            column.Unit = units.At(i) is not ("" or "*") and var unit ? unit : ranges.At(i).Split(' ').At(1);
        }

        return true;
    }
}
