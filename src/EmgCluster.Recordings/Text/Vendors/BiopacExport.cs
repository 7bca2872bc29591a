namespace EmgCluster.Recordings.Text.Vendors;

/// <summary>
/// BIOPAC AcqKnowledge and Student Lab: <c>0.5 msec/sample</c>, <c>2 channels</c>, a line each for every channel's name and unit,
/// a row of inputs such as CH1, and a row that counts each channel's samples, which could pass for samples.
/// </summary>
internal static class BiopacExport
{
    /// <summary>The index of the line at which the samples start, if the file has this header.</summary>
    public static int? FindSamples(TextLayout layout)
    {
        if (FindChannels(layout) is not var (first, count))
        {
            return null;
        }

        var below = first + (2 * count) + 1;
        var counts = layout.Split(layout.Head.Lines[below]).Where(cell => cell.Length > 0).ToList();
        var isCounts = counts.Count == count && counts.TrueForAll(cell => cell.All(char.IsAsciiDigit));
        return isCounts || counts.Exists(cell => cell.Contains("samples", StringComparison.OrdinalIgnoreCase)) ? below + 1 : below;
    }

    public static bool Apply(TextLayout layout)
    {
        if (FindChannels(layout) is not var (first, count) || layout.Columns.Count - count is not (0 or 1))
        {
            return false;
        }

        // Times are written with too few digits to add anything to the stated rate.
        layout.Columns[0].Role = ColumnRole.Ignored;
        foreach (var (i, column) in layout.Columns[^count..].Index())
        {
            column.Role = ColumnRole.Channel;
            column.Name = layout.Prose(layout.Head.Lines[first + (2 * i)]);
            column.Unit = layout.Prose(layout.Head.Lines[first + (2 * i) + 1]);
        }

        return true;
    }

    private static (int FirstLine, int Count)? FindChannels(TextLayout layout)
    {
        var lines = layout.Head.Lines;
        var at = lines.FindIndex(line => line.Contains("sec/sample", StringComparison.OrdinalIgnoreCase)) + 1;
        return at > 0 && at < lines.Count && layout.Prose(lines[at]).ToUpperInvariant().Split(' ') is [var number, "CHANNELS"]
            && TextNumbers.Parse(number) is >= 1 and var count && at + (2 * count) + 2 < lines.Count
            && lines[at + (2 * (int)count) + 1].Contains("CH", StringComparison.OrdinalIgnoreCase)
            ? (at + 1, (int)count)
            : null;
    }
}
