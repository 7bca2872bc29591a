using EmgCluster.Recordings.Channels;

namespace EmgCluster.Recordings.Text.Vendors;

/// <summary>
/// Vicon Nexus: a run of sections, of which "Devices" holds the analog data. Under its title stand the rate,
/// the devices, the names from "Frame" and "Sub Frame" on, and the units.
/// </summary>
internal static class ViconExport
{
    /// <summary>The index of the line at which the samples of the Devices section start, if the file has one.</summary>
    public static int? FindDevices(TextLayout layout)
    {
        var lines = layout.Head.Lines;
        var title = lines.FindIndex(line => line.AsSpan().TrimStart('"').StartsWith("Devices", StringComparison.OrdinalIgnoreCase) && layout.Split(line).Length == 1);
        if (title < 0)
        {
            return null;
        }

        var below = Enumerable.Range(title + 1, lines.Count - title - 1).Select(i => (Index: i, Row: layout.Split(lines[i]))).Where(line => line.Row.Length > 0).Take(6).ToList();
        var names = below.FindIndex(line => line.Row[0].Equals("Frame", StringComparison.OrdinalIgnoreCase));
        return names > 0 && below.FindIndex(names, line => TextNumbers.IsValue(line.Row[0])) is > 0 and var first ? below[first].Index : null;
    }

    public static bool Apply(TextLayout layout)
    {
        if (!layout.EndsAtText || layout.NameRow is not (> 0 and var nameRow) || layout.Columns.Count < 3)
        {
            return false;
        }

        var above = layout.Preamble[Math.Max(0, nameRow - 2)..nameRow].ConvertAll(layout.Split);
        layout.Rate = above.Select(row => TextNumbers.Parse(row[0])).Where(RecordingLimits.IsRate).Cast<double?>().LastOrDefault();
        layout.RowsPerFrame = (int)Math.Clamp(layout.Columns[1].Sample.DefaultIfEmpty().Max() + 1, 1, 1e6);
        (layout.Columns[0].Role, layout.Columns[1].Role) = (ColumnRole.Counter, ColumnRole.Ignored);

        // A device is named above its first column only.
        var device = "";
        foreach (var column in layout.Columns.Skip(2))
        {
            column.Description = device = above[^1].At(column.Index) is { Length: > 0 } name ? name : device;
            column.Kind = ChannelVocabulary.SaysOther(device) && !ChannelVocabulary.SaysEmg(device + column.Name) ? ChannelKind.Other : null;
        }

        return true;
    }
}
