using EmgCluster.Recordings.Channels;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Recordings;

/// <summary>
/// A small table of labels, features or annotations, read whole. It reads the same however a spreadsheet saved it:
/// any usual encoding, separator, decimal mark and line end, with blank rows, empty columns or a title above the header.
/// </summary>
internal sealed class TextTable
{
    private const int LongestCellLines = 20;

    private TextTable(string name, string[] columns, List<TextRow> rows)
    {
        Name = name;
        Columns = columns;
        Rows = rows;
    }

    /// <summary>The file's name, for messages.</summary>
    public string Name { get; }

    /// <summary>The header as written; empty if the table has none.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The rows under the header, without blank ones, comments, totals and repeats of the header.</summary>
    public IReadOnlyList<TextRow> Rows { get; }

    /// <param name="knownColumns">
    /// Names that the header may have. The first row with the most of them is the header; if none has any, its shape decides.
    /// </param>
    /// <exception cref="RecordingException">The file is missing, too large or not text.</exception>
    public static TextTable Read(string path, params IReadOnlyList<string> knownColumns)
    {
        using var file = SourceFile.Open(path);
        if (file.Length > RecordingLimits.TableBytes)
        {
            throw new RecordingException(
                $"{file.Name} is over {RecordingLimits.TableBytes >> 20} MB, the most for such a table. "
                + "Check that it is the right file, or split it.");
        }

        var lines = JoinQuotedLines(new TextHead(file, int.MaxValue, RecordingLimits.TableBytes).Lines);
        var known = knownColumns.Select(Key).ToHashSet();
        int Known(string[] cells) => cells.Count(cell => known.Contains(Key(cell)) || known.Contains(Key(TextHeader.SplitUnit(cell).Name)));

        var separator = ChooseSeparator([.. lines.Take(RecordingLimits.PreambleLines).Select(line => line.Text)], Known);
        var rows = lines
            .Select(line => new TextRow(line.Number, Cells.Split(line.Text, separator)))
            .Where(row => row.Cells.Length > 0)
            .ToList();
        var header = FindHeader(rows, Known);
        var columns = header < 0 ? [] : rows[header].Cells;
        return new TextTable(
            file.Name,
            columns,
            [.. rows.Skip(header + 1).Where(row => !IsAside(row) && !row.Cells.SequenceEqual(columns))]);
    }

    /// <summary>
    /// The index of the first of these columns that the table has. Letter case, spaces, punctuation and a unit in brackets do not matter.
    /// </summary>
    public int? Find(params IReadOnlyList<string> names)
    {
        var keys = Columns.Select(Key).ToList();
        var bare = Columns.Select(column => Key(TextHeader.SplitUnit(column).Name)).ToList();
        return names
            .Select(Key)
            .Select(key => keys.IndexOf(key) is >= 0 and var exact ? exact : bare.IndexOf(key))
            .Where(index => index >= 0)
            .Cast<int?>()
            .FirstOrDefault();
    }

    /// <exception cref="RecordingException">The table has none of these columns.</exception>
    public int Require(params IReadOnlyList<string> names)
    {
        if (Find(names) is { } column)
        {
            return column;
        }

        var others = Columns.Count == 0 ? ", nor any header" : $" among {string.Join(", ", Columns.Take(20).Select(ChannelNames.Clean))}";
        throw new RecordingException($"{Name} has no column \"{names[0]}\"{others}. Give a column that name in the header row.");
    }

    /// <summary>A cell's number; null if it is empty or says NA, NaN or the like.</summary>
    /// <exception cref="RecordingException">The cell holds something else.</exception>
    public double? Number(TextRow row, int column)
    {
        var cell = row[column];
        if (cell.Length == 0 || TextNumbers.IsMissing(cell))
        {
            return null;
        }

        var value = TextNumbers.Parse(cell);
        if (double.IsNaN(value))
        {
            var shown = ChannelNames.Clean(cell[..Math.Min(cell.Length, 40)]);
            var heading = column < Columns.Count ? Columns[column] : $"{column + 1}";
            throw new RecordingException(
                $"{Name}, line {row.Line}: \"{shown}\" in column {heading} is not a number. Correct it, or leave the cell empty.");
        }

        return value;
    }

    // A comment, the fence round a pasted table, or a spreadsheet's sums.
    private static bool IsAside(TextRow row) => row[0] is ['#', ' ', ..] or ['`', '`', '`', ..] || Key(row[0]) is "total" or "totals";

    private static string Key(string name) => string.Concat(ChannelNames.Fold(name).Where(char.IsLetterOrDigit));

    private static char ChooseSeparator(List<string> lines, Func<string[], int> known)
    {
        var splits = Cells.Separators
            .ToArray()
            .Select(separator => (Separator: separator, Rows: lines.ConvertAll(line => Cells.Split(line, separator))))
            .ToList();
        var used = splits.FindAll(split =>
            lines.Count(line => line.Contains(split.Separator, StringComparison.Ordinal)) * 3 >= lines.Count);
        var named = used.Select(split => (split.Separator, Count: split.Rows.Select(known).DefaultIfEmpty().Max()))
            .Where(split => split.Count > 1)
            .ToList();
        if (named.Exists(split => split.Separator != Cells.Spaces))
        {
            return named.Where(split => split.Separator != Cells.Spaces).MaxBy(split => split.Count).Separator;
        }

        // One column has no separator, so a comma in it is a decimal mark.
        var isOneColumn = named.Count == 0
            && lines.Exists(line => known([line]) == 1 && line.Split(',').Length == 1)
            && !used.Exists(split => split.Separator is not (',' or Cells.Spaces));
        return isOneColumn || used.Count == 0 ? ';' : used[0].Separator;
    }

    private static int FindHeader(List<TextRow> rows, Func<string[], int> known)
    {
        var head = rows[..Math.Min(rows.Count, RecordingLimits.PreambleLines)];
        if (head.Count == 0)
        {
            return -1;
        }

        if (head.MaxBy(row => known(row.Cells)) is { } best && known(best.Cells) > 0)
        {
            return head.IndexOf(best);
        }

        // The header is the last row of words above the first full row with a number. Without one, a title is no part of the table.
        var width = head.CountBy(row => row.Cells.Length).MaxBy(count => (count.Value, count.Key)).Key;
        var data = head.FindIndex(row => row.Cells.Length >= width && row.Cells.Any(cell => TextNumbers.IsValue(cell)));
        var header =
            data < 0 ? head.FindIndex(row => row.Cells.Length >= width)
            : data == 0 ? -1
            : head.FindLastIndex(data - 1, row => row.Cells.Length >= width);
        if (header < 0)
        {
            rows.RemoveRange(0, head.FindIndex(row => row.Cells.Any(cell => TextNumbers.IsValue(cell))));
        }

        return header;
    }

    // A quoted note may run over a few lines.
    private static List<(int Number, string Text)> JoinQuotedLines(List<string> lines)
    {
        static bool IsOpen(string line) => line.AsSpan().Count('"') % 2 == 1;

        var joined = new List<(int, string)>();
        for (var i = 0; i < lines.Count; i++)
        {
            var opens = IsOpen(lines[i])
                && lines[i].Replace("\"\"", "__", StringComparison.Ordinal).LastIndexOf('"') is var quote
                && (quote == 0 || Cells.Separators.Contains(lines[i][quote - 1]));
            var last = Math.Max(i, opens ? lines.FindIndex(i + 1, Math.Min(LongestCellLines, lines.Count - i - 1), IsOpen) : i);
            if (!string.IsNullOrWhiteSpace(lines[i]) && !Cells.IsSeparatorLine(lines[i]))
            {
                joined.Add((i + 1, string.Join('\n', lines[i..(last + 1)])));
            }

            i = last;
        }

        return joined;
    }
}

/// <summary>A row of a <see cref="TextTable"/>, and its line in the file, from 1.</summary>
internal sealed record TextRow(int Line, string[] Cells)
{
    /// <summary>A cell without quotes or padding; empty beyond the end of the row.</summary>
    public string this[int column] => Text.Cells.Unguard(Cells.At(column));
}
