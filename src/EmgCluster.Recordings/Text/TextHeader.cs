using EmgCluster.Recordings.Channels;
using EmgCluster.Recordings.Text.Vendors;

namespace EmgCluster.Recordings.Text;

/// <summary>Reads the rows just above the samples: the names, and under them any units and rates.</summary>
internal static class TextHeader
{
    public static void Apply(TextLayout layout)
    {
        if (KeyedHeader.Apply(layout))
        {
            return;
        }

        string[] units = [];
        string[] forms = [];
        var at = layout.Preamble.Count - 1;
        for (; at >= 0 && Row(layout, at) is var row; at--)
        {
            if (IsRateRow(row))
            {
                ApplyRates(layout, row);
            }
            else if (units.Length == 0 && IsUnitRow(row) && at > 0 && IsNameRow(layout, at - 1))
            {
                units = row;
            }
            else if (forms.Length == 0 && at > 0 && ShimmerExport.IsFormRow(row))
            {
                forms = row;
            }
            else
            {
                break;
            }
        }

        layout.NameRow = at >= 0 && IsNameRow(layout, at) ? at : null;
        var names = layout.NameRow is null ? [] : Row(layout, at);
        while (layout.Columns.Count < Math.Min(names.Length, RecordingLimits.Channels))
        {
            layout.Columns.Add(new TextColumn(layout.Columns.Count));
        }

        var marksSides = names.Any(name =>
            name.EndsWith("(R)", StringComparison.OrdinalIgnoreCase) || name.EndsWith("[R]", StringComparison.OrdinalIgnoreCase));
        foreach (var column in layout.Columns)
        {
            var heading = Cells.Unguard(names.At(column.Index));
            (column.Name, column.Unit) = SplitUnit(heading);
            if (column.Unit is { } tag && (ChannelVocabulary.IsBodyTag(column.Name, tag) || (marksSides && tag is "L" or "l")))
            {
                column.Name = heading;
                column.Unit = null;
            }

            column.Heading = column.Unit is null ? null : heading;
            column.Name += ShimmerExport.Ending(forms.At(column.Index));
            column.Unit ??= Bare(units.At(column.Index)) is var unit && !ChannelVocabulary.IsNoUnit(unit) ? unit : null;
            column.Role = column is { Name: "", Sample: [] } ? ColumnRole.Ignored : column.Role;
        }
    }

    /// <summary>"EMG (mV)" and "X[s]" end in a unit; "Biceps (left)" does not.</summary>
    public static (string Name, string? Unit) SplitUnit(string label)
    {
        label = label is [.., ')' or ']', ':'] ? label[..^1] : label;
        if (label.EndsWith('）') && SplitUnit(label.Replace('（', '(').Replace('）', ')')) is (var name, { } wideUnit))
        {
            return (label[..name.Length], wideUnit);
        }

        var open = label.EndsWith(')') ? label.LastIndexOf('(') : label.EndsWith(']') ? label.LastIndexOf('[') : label.LastIndexOf(',');
        var unit = open > 0 ? Bare(label[open..].TrimStart(',')) : null;
        return unit is not null && (unit.Length == 0 || ChannelVocabulary.IsUnit(unit) || unit.Contains('/', StringComparison.Ordinal))
            ? (label[..open].TrimEnd(), unit.Length == 0 ? null : unit)
            : (label, null);
    }

    private static string[] Row(TextLayout layout, int index)
    {
        var cells = Array.ConvertAll(layout.Split(layout.Preamble[index].TrimStart('#', '%')), cell =>
            cell is ['\'', .. var quoted, '\''] ? quoted : cell);
        if (layout.Separator != Cells.Spaces)
        {
            return cells;
        }

        // Between spaces, the unit in "time (s)" is no column of its own.
        var joined = new List<string>();
        foreach (var cell in cells)
        {
            if (cell is ['(' or '[', ..] && joined is [.., [not ('(' or '['), ..]])
            {
                joined[^1] += " " + cell;
            }
            else
            {
                joined.Add(cell);
            }
        }

        return [.. joined];
    }

    private static bool IsNameRow(TextLayout layout, int index)
    {
        var row = Row(layout, index);
        var width = layout.Columns.Count;
        var named = row.Count(cell => cell.Length > 0);
        var key = row.At(0);
        var isSetting = row.Length <= 2
            && (key.Contains('=', StringComparison.Ordinal)
                || key.EndsWith(':')
                || (row.Length == 1 && key.Contains(": ", StringComparison.Ordinal)));
        var mustFit = layout.Preamble[index] is ['#' or '%', ..] || layout.Separator == Cells.Spaces;
        return !isSetting && (mustFit ? row.Length == width : named * 2 > width || (row.Length == width && named > 0));
    }

    private static bool IsUnitRow(string[] row)
    {
        var filled = Array.FindAll(row, cell => cell.Length > 0);
        return filled.Length > 0
            && filled.Count(cell => ChannelVocabulary.IsUnit(Bare(cell)) || ChannelVocabulary.IsNoUnit(Bare(cell))) * 2 >= filled.Length;
    }

    // "2148.1481 Hz" under each name, or the interval, "0.000465517 s". The headings of a list of markers may follow in the same row.
    private static bool IsRateRow(string[] row) =>
        Array.Find(row, cell => cell.Length > 0) is { } first
        && !(double.IsNaN(Quantity(first, "Hz")) && double.IsNaN(Quantity(first, "s")));

    private static void ApplyRates(TextLayout layout, string[] row)
    {
        foreach (var column in layout.Columns)
        {
            column.Rate = Quantity(row.At(column.Index), "Hz") is var rate && RecordingLimits.IsRate(rate) ? rate : column.Rate;
        }
    }

    private static double Quantity(string cell, string unit) =>
        cell.EndsWith(unit, StringComparison.OrdinalIgnoreCase) ? TextNumbers.Parse(cell.AsSpan(..^unit.Length)) : double.NaN;

    private static string Bare(string unit) => (unit is ['(', .., ')'] or ['[', .., ']'] ? unit[1..^1] : unit).Trim();
}
