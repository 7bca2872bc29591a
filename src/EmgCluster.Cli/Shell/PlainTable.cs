using System.Globalization;

namespace EmgCluster.Cli.Shell;

/// <summary>Aligned columns of plain text, never wrapped, so that they read the same in a terminal, a pipe and a log.</summary>
internal sealed class PlainTable<TRow>
{
    private const string Unknown = "-";

    private readonly List<(string Heading, bool AlignRight, Func<TRow, string?> Cell)> _columns = [];

    public PlainTable<TRow> Text(string heading, Func<TRow, string?> cell) => Add(heading, alignRight: false, cell);

    public PlainTable<TRow> Number(string heading, string format, Func<TRow, double?> value) =>
        Add(heading, alignRight: true, row => value(row)?.ToString(format, CultureInfo.InvariantCulture));

    /// <summary>Three significant digits, whatever the unit, and with no exponent for volts.</summary>
    public PlainTable<TRow> Amplitude(string heading, Func<TRow, double?> value) =>
        Add(heading, alignRight: true, row => value(row) is { } number ? ThreeDigits(number) : null);

    /// <summary>A column with no value in any row is left out.</summary>
    public void Write(TextWriter output, IReadOnlyList<TRow> rows)
    {
        var columns = _columns
            .Select(column => (column.Heading, column.AlignRight, Cells: rows.Select(column.Cell).ToArray()))
            .Where(column => column.Cells.Any(cell => cell is not null))
            .Select(column => Align([column.Heading, .. column.Cells.Select(cell => cell ?? Unknown)], column.AlignRight))
            .ToList();
        for (var line = 0; columns.Count > 0 && line <= rows.Count; line++)
        {
            output.WriteLine(string.Join("  ", columns.Select(cells => cells[line])).TrimEnd());
        }
    }

    private static string ThreeDigits(double number)
    {
        var format = number is > 1e-9 and < 1e9 ? $"F{Math.Max(0, 2 - (int)Math.Floor(Math.Log10(number)))}" : "G3";
        return number.ToString(format, CultureInfo.InvariantCulture);
    }

    private static string[] Align(string[] cells, bool right)
    {
        var width = cells.Max(cell => cell.Length);
        return Array.ConvertAll(cells, cell => Terminal.Safe(right ? cell.PadLeft(width) : cell.PadRight(width)));
    }

    private PlainTable<TRow> Add(string heading, bool alignRight, Func<TRow, string?> cell)
    {
        _columns.Add((heading, alignRight, cell));
        return this;
    }
}
