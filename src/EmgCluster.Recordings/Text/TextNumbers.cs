using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace EmgCluster.Recordings.Text;

/// <summary>Reads numbers with either decimal mark, under any locale. What is no finite number reads as NaN.</summary>
internal static class TextNumbers
{
    private const int LongestNumber = 128;

    private static readonly string[] MissingWords =
        ["nan", "-nan", "na", "n/a", "#n/a", "null", "none", "inf", "-inf", "infinity", "-infinity", "-", "--", "?"];

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    public static double Parse(ReadOnlySpan<char> cell) => TryParsePlain(cell, out var value) ? value : ParseAny(cell, single: false);

    /// <summary>The nearest float, so that a float that was written in full reads back bit for bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float ParseSample(ReadOnlySpan<char> cell)
    {
        // Rounding to a double and then to a float goes wrong only where the double lies halfway between two floats.
        const long BitsBelowFloat = (1L << 29) - 1;
        const long Halfway = 1L << 28;
        return TryParsePlain(cell, out var value) && (BitConverter.DoubleToInt64Bits(value) & BitsBelowFloat) != Halfway
            ? (float)value
            : (float)ParseAny(cell, single: true);
    }

    /// <summary>A number, or the seconds since midnight of a stamp such as <c>2015/06/26 12:36:00.662</c>.</summary>
    public static double ParseTime(ReadOnlySpan<char> cell) =>
        TryParsePlain(cell, out var value) ? value
        : cell.Contains(':') ? ParseStamp(cell)
        : ParseAny(cell, single: false);

    /// <summary>Whether a cell is one of the words that programs write for a missing value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell)
    {
        // A spreadsheet's errors look like #DIV/0! and #NAME?.
        if (cell.Trim() is ['#', not ' ', .., '!' or '?'] && cell.Length < 12)
        {
            return true;
        }

        foreach (var word in MissingWords)
        {
            if (cell.Trim().Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a cell belongs among samples: a number, a stamp or a missing value.</summary>
    public static bool IsValue(ReadOnlySpan<char> cell) => !double.IsNaN(ParseTime(cell)) || IsMissing(cell);

    // Up to 15 digits and a power of ten up to 22 are both exact as doubles, so one division or product rounds correctly (Clinger, 1990).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryParsePlain(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        var at = cell is [' ', ..] ? 1 : 0;
        var negative = at < cell.Length && cell[at] == '-';
        at += negative ? 1 : 0;
        long mantissa = 0;
        int digits = 0;
        int mark = -1;
        for (; at < cell.Length; at++)
        {
            var digit = (uint)(cell[at] - '0');
            if (digit <= 9)
            {
                mantissa = (mantissa * 10) + digit;
                digits++;
            }
            else if (mark < 0 && cell[at] is '.' or ',')
            {
                mark = digits;
            }
            else
            {
                break;
            }
        }

        var power = 0;
        if (digits is 0 or > 15 || mark == digits || (at < cell.Length && !TryParseExponent(cell[at..], out power)))
        {
            return false;
        }

        power -= mark < 0 ? 0 : digits - mark;
        if (power is < -22 or > 22)
        {
            return false;
        }

        value = power < 0 ? mantissa / PowersOfTen[-power] : mantissa * PowersOfTen[power];
        value = negative ? -value : value;
        return true;
    }

    private static bool TryParseExponent(ReadOnlySpan<char> text, out int power)
    {
        var parsed = short.TryParse(text[1..], NumberStyles.AllowLeadingSign, NumberFormatInfo.InvariantInfo, out var exponent);
        power = exponent;
        return parsed && text[0] is 'e' or 'E';
    }

    private static double ParseAny(ReadOnlySpan<char> cell, bool single)
    {
        cell = cell.Trim();
        if (cell.Length > LongestNumber)
        {
            return double.NaN;
        }

        // A spreadsheet's accounting format puts a negative number in brackets, or its sign last.
        if (cell is ['(', >= '0' and <= '9', .., ')'])
        {
            return -ParseAny(cell[1..^1], single);
        }

        if (cell is [>= '0' and <= '9', .., '-'] and [.., >= '0' and <= '9', _])
        {
            return -ParseAny(cell[..^1], single);
        }

        if (cell.IsEmpty || cell[^1] == ',' || cell[0] == ',')
        {
            return double.NaN;
        }

        // Where both marks stand, the first one groups thousands: 1.234,5 or 1,234.5.
        // So do a no-break space, an apostrophe and a repeated mark.
        var decimalAt = cell.LastIndexOfAny('.', ',');
        var isWhole = decimalAt >= 0 && cell.IndexOf(cell[decimalAt]) < decimalAt && GroupedColumn.HasGroups(cell);
        Span<char> plain = stackalloc char[LongestNumber];
        var length = 0;
        for (var at = 0; at < cell.Length; at++)
        {
            var groups = cell[at] is '\u00a0' or '\u202f'
                || (cell[at] is '\'' or '’' && at > 0 && at + 3 < cell.Length)
                || (cell[at] is '.' or ',' && (isWhole || (cell[at] != cell[decimalAt] && (decimalAt - at) % 4 == 0)));
            if (!groups)
            {
                plain[length++] = cell[at] switch { ',' => '.', '−' => '-', var c => c };
            }
        }

        var value = single
            ? float.TryParse(plain[..length], NumberStyles.Float, NumberFormatInfo.InvariantInfo, out var narrow) ? narrow : double.NaN
            : double.TryParse(plain[..length], NumberStyles.Float, NumberFormatInfo.InvariantInfo, out var wide) ? wide : double.NaN;
        return double.IsFinite(value) ? value : double.NaN;
    }

    private static double ParseStamp(ReadOnlySpan<char> cell)
    {
        // pandas writes a duration as "0 days 00:00:01.5".
        cell = cell.Trim().Trim('\'');
        cell = cell.StartsWith("0 days ") ? cell[7..] : cell;
        var start = cell[..cell.IndexOf(':')].LastIndexOfAnyExceptInRange('0', '9') + 1;
        var isDate = start == 0 || (cell[start - 1] is ' ' or 'T' or 't' or '_' && !cell[..(start - 1)].ContainsAnyExcept(Stamp.Date));
        var clock = cell[start..];
        var suffix = clock.IndexOfAnyExcept(Stamp.Clock) is >= 0 and var end ? clock[end..] : [];
        if (!isDate || suffix.ContainsAnyExcept(Stamp.Zone))
        {
            return double.NaN;
        }

        clock = clock[..^suffix.Length];
        double seconds = 0;
        var field = 0;
        foreach (var part in clock.Split(':'))
        {
            // A fourth field is the fraction of a second: 12:36:00:662.
            var text = clock[part];
            seconds = field++ < 3 ? (seconds * 60) + Parse(text) : seconds + (Parse(text) / Math.Pow(10, text.Length));
        }

        return field <= 4 ? seconds : double.NaN;
    }

    /// <summary>The characters of a stamp's parts, set up only for a file that has stamps.</summary>
    private static class Stamp
    {
        public static readonly SearchValues<char> Date = SearchValues.Create("0123456789/-. ");
        public static readonly SearchValues<char> Clock = SearchValues.Create("0123456789:.,");
        public static readonly SearchValues<char> Zone = SearchValues.Create("0123456789:+- AMPZUTCampzutc");
    }
}
