using EmgCluster.Recordings.Channels;

namespace EmgCluster.Recordings.Text.Vendors;

/// <summary>
/// Vicon Nexus: a run of sections, of which "Devices" holds the analog data. Under its title stand the rate,
/// the devices, the names from "Frame" and "Sub Frame" on, and the units. Older versions call it "ANALOG", and count rows by "Sample #".
/// </summary>
internal static class ViconExport
{
    private const int HeaderLines = 16;

    /// <summary>
    /// The index of the line at which the analog samples start, if the file has such a section. The layout's head is moved to that section.
    /// </summary>
    public static int? FindDevices(TextLayout layout)
    {
        var head = layout.Head;
        var isVicon = head.Lines.Exists(line => IsTitle(layout, line, "Devices", "Analog", "Trajectories", "Joints", "Model Outputs"));
        if (!isVicon || ChooseSection(layout) is not { } title)
        {
            return null;
        }

        head.MoveTo(title);
        return FindSamples(layout, head.Lines);
    }

    public static bool Apply(TextLayout layout)
    {
        if (!layout.EndsAtText || layout.NameRow is not (> 0 and var nameRow) || layout.Columns.Count < 2)
        {
            return false;
        }

        var above = layout.Preamble[..nameRow].ConvertAll(layout.Split);
        layout.Rate = above.Select(row => TextNumbers.Parse(row[0])).Where(RecordingLimits.IsRate).Cast<double?>().FirstOrDefault();
        layout.Columns[0].Role = ColumnRole.Counter;
        layout.Columns[0].Kind = ChannelKind.Other;
        if (!layout.Columns[1].Name.StartsWith("Sub", StringComparison.OrdinalIgnoreCase))
        {
            layout.Columns[0].Unit = null;
            return true;
        }

        layout.RowsPerFrame = (int)Math.Clamp(layout.Columns[1].Sample.DefaultIfEmpty().Max() + 1, 1, 1e6);
        layout.Columns[1].Role = ColumnRole.Ignored;

        // A device is named above its first column only.
        var device = "";
        foreach (var column in layout.Columns.Skip(2))
        {
            device = above[^1].At(column.Index) is { Length: > 0 } name ? name : device;
            column.Description = device;
            column.Kind =
                ChannelVocabulary.SaysOther(device) && !ChannelVocabulary.SaysEmg(device + column.Name) ? ChannelKind.Other : null;
        }

        return true;
    }

    private static bool IsTitle(TextLayout layout, string line, params ReadOnlySpan<string> titles)
    {
        foreach (var title in titles)
        {
            if (line.AsSpan().TrimStart('"').StartsWith(title, StringComparison.OrdinalIgnoreCase) && layout.Split(line).Length == 1)
            {
                return true;
            }
        }

        return false;
    }

    // Devices of different rates may each have a section. The first that names EMG or a muscle is taken, or else the first of all.
    private static long? ChooseSection(TextLayout layout)
    {
        long? first = null;
        var header = new List<string>();
        using var reader = layout.Head.OpenAt(0);
        for (long number = 0, title = -1; reader.ReadLine() is { } line; number++)
        {
            if (IsTitle(layout, line, "Devices", "Analog"))
            {
                title = number;
                header = [];
            }

            if (title < 0 || header.Count == HeaderLines)
            {
                continue;
            }

            header.Add(line);
            if (FindSamples(layout, header) is not null)
            {
                if (header.Exists(row => ChannelVocabulary.SaysEmg(row) || ChannelVocabulary.SaysMuscle(row)))
                {
                    return title;
                }

                first ??= title;
                title = -1;
            }
        }

        return first;
    }

    private static int? FindSamples(TextLayout layout, List<string> section)
    {
        var firstCells = section.Take(HeaderLines).Select(line => layout.Split(line).At(0).ToUpperInvariant()).ToList();
        var names = firstCells.FindIndex(cell => cell is "FRAME" or "SAMPLE #");
        return names > 1 && firstCells.FindIndex(names, cell => TextNumbers.IsValue(cell)) is > 0 and var samples ? samples : null;
    }
}
