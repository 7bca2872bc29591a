namespace EmgCluster.Recordings.Text.Vendors;

/// <summary>
/// The OpenBCI GUI's files and BrainFlow's raw dumps: a sample index, the amplifier's channels in microvolts, then everything else.
/// </summary>
internal static class OpenBciExport
{
    /// <summary>Comments that start with %, and in later versions a row of names.</summary>
    public static bool ApplyGui(TextLayout layout)
    {
        if (!layout.Preamble.Exists(line => layout.Prose(line).StartsWith("%OpenBCI", StringComparison.OrdinalIgnoreCase))
            || layout.Columns.Count < 2)
        {
            return false;
        }

        // The oldest files do not state how many channels they have. A board has 4, 8 or 16, and three more columns for its accelerometer.
        var values = layout.Columns.Skip(1).TakeWhile(column => column.Role == ColumnRole.Channel).Count();
        var isNamed = layout.NameRow is { } row && layout.Prose(layout.Preamble[row]) is not ['%', ..];
        var count = isNamed ? layout.Columns.Count(column => column.Name.StartsWith("EXG", StringComparison.OrdinalIgnoreCase))
            : Preamble.Positive(layout.Setting("Number of channels")) ?? (values >= 16 ? 16 : values >= 8 ? 8 : 4);
        Describe(layout, (int)Math.Min(count, values), isNamed);
        return true;
    }

    /// <summary>
    /// No header. The last two columns are Unix seconds and a marker, which the first versions lack.
    /// The number of columns tells the board.
    /// </summary>
    public static bool ApplyBrainFlow(TextLayout layout)
    {
        var columns = layout.Columns;
        var width = columns is { Count: 14 or 23 or 31 } and [.., { Role: ColumnRole.Time }] ? columns.Count + 1 : columns.Count;
        if (layout.NameRow is not null
            || width < 4
            || columns[width - 2] is not { Role: ColumnRole.Time, UnitSeconds: 1, HoldsStamps: false }
            || !columns[0].Sample.TrueForAll(double.IsInteger))
        {
            return false;
        }

        layout.DeviceRates = [125, 200, 250, 256, 500, 512, 1000, 1600, 2000];
        Describe(layout, width switch { 15 or 25 => 4, 24 => 8, 32 => 16, var others => others - 3 }, isNamed: false);
        return true;
    }

    private static void Describe(TextLayout layout, int amplifierChannels, bool isNamed)
    {
        foreach (var column in layout.Columns.Where(column => column.Role is ColumnRole.Channel or ColumnRole.Counter))
        {
            var isExg = column.Index > 0 && column.Index <= amplifierChannels;
            column.Kind = isExg ? ChannelKind.Emg : ChannelKind.Other;
            column.Unit = isExg ? "uV" : column.Unit;
            column.Name =
                isNamed ? column.Name
                : column.Index == 0 ? "Sample Index"
                : isExg ? $"EXG Channel {column.Index - 1}"
                : $"Other {column.Index - amplifierChannels - 1}";
        }
    }
}
