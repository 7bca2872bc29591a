using System.Buffers;
using System.Globalization;
using System.Text;

namespace EmgCluster.Recordings;

/// <summary>
/// Builds CSV that R, pandas and spreadsheets read alike, and in which no text can become a formula.
/// Rows collect in memory until they are taken, so the caller chooses how to write them and how often.
/// </summary>
internal sealed class CsvTable
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly StringBuilder _text = new();
    private bool _rowStarted;

    /// <summary>The characters that wait to be taken.</summary>
    public int Length => _text.Length;

    /// <summary>Whether a spreadsheet would run this text. An apostrophe in front makes it show it instead.</summary>
    public static bool LooksLikeFormula(ReadOnlySpan<char> text) =>
        text is ['\t' or '\r', ..] || text.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];

    /// <summary>Adds a row of text, numbers, booleans and enums. Null, NaN and infinity are empty cells.</summary>
    public CsvTable Row(params IEnumerable<object?> cells)
    {
        foreach (var cell in cells)
        {
            Cell(cell);
        }

        return EndRow();
    }

    public CsvTable Text(string? text)
    {
        StartCell();
        text = LooksLikeFormula(text) ? "'" + text : text;
        if (text.AsSpan().ContainsAny(NeedQuotes))
        {
            _text.Append('"').Append(text!.Replace("\"", "\"\"", StringComparison.Ordinal)).Append('"');
        }
        else
        {
            _text.Append(text);
        }

        return this;
    }

    /// <summary>Without a format, the fewest digits that read back as the same number.</summary>
    public CsvTable Number<T>(T number, ReadOnlySpan<char> format = default)
        where T : struct, ISpanFormattable
    {
        StartCell();
        Span<char> digits = stackalloc char[64];
        number.TryFormat(digits, out var length, format, CultureInfo.InvariantCulture);
        _text.Append(digits[..length]);
        return this;
    }

    public CsvTable EndRow()
    {
        _text.Append('\n');
        _rowStarted = false;
        return this;
    }

    /// <summary>The rows added since the last call.</summary>
    public string Take()
    {
        var text = _text.ToString();
        _text.Clear();
        return text;
    }

    /// <summary>Writes the rows added since the last call, as UTF-8.</summary>
    public ValueTask FlushAsync(Stream output, CancellationToken cancellation = default) =>
        output.WriteAsync(Encoding.UTF8.GetBytes(Take()), cancellation);

    private CsvTable Cell(object? cell) => cell switch
    {
        null => Text(null),
        string text => Text(text),
        bool flag => Text(flag ? "true" : "false"),
        Enum member => Text(System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(member.ToString())),
        double number => double.IsFinite(number) ? Number(number) : Text(null),
        float number => float.IsFinite(number) ? Number(number) : Text(null),
        int number => Number(number),
        long number => Number(number),
        DateTimeOffset time => Text(time.ToString("O", CultureInfo.InvariantCulture)),
        _ => Text(Convert.ToString(cell, CultureInfo.InvariantCulture)),
    };

    private void StartCell()
    {
        if (_rowStarted)
        {
            _text.Append(',');
        }

        _rowStarted = true;
    }
}
