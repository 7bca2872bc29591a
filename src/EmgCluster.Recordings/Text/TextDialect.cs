using EmgCluster.Recordings.Channels;

namespace EmgCluster.Recordings.Text;

/// <summary>How a table of numbers is separated.</summary>
/// <param name="IsAmbiguous">Rows such as <c>512,498</c> were taken as two columns, though nothing rules out a decimal comma.</param>
internal readonly record struct TextDialect(char Separator, bool IsAmbiguous = false)
{
    /// <summary>The lines at the end of a file's head that stand for its data.</summary>
    public const int SampleLines = 40;

    private const char NoSeparator = ';';

    /// <summary>Picks the separator that leaves the most characters within numbers.</summary>
    public static TextDialect Detect(List<string> lines)
    {
        var sample = LastWithDigits(lines, SampleLines);
        var best = NoSeparator;
        var bestScore = Score(sample, NoSeparator);
        foreach (var separator in Cells.Separators)
        {
            // Spaces also free the numbers within a header's prose, so they must do clearly better.
            if (Score(sample, separator) is var score && score > (separator == Cells.Spaces ? 1.5 : 1) * bestScore)
            {
                best = separator;
                bestScore = score;
            }
        }

        // Between spaces, "512,498 mV" is one number. A header with as many commas, and no space to part its names, shows that it is two.
        if (best == Cells.Spaces
            && sample[0].Count(c => c == ',') is > 0 and var commas
            && lines.Exists(line =>
                line.AsSpan().Count(',') == commas && char.IsLetter(line[0]) && !line.AsSpan().Trim().ContainsAny(" \t")))
        {
            best = ',';
        }

        var numbers = sample.FindAll(line => TextNumbers.IsValue(line));
        var isOneColumn = numbers.Count * 2 > sample.Count && !numbers.Exists(line => line.Contains('\t', StringComparison.Ordinal));
        return isOneColumn && numbers.Exists(line => line.Contains(',', StringComparison.Ordinal))
            ? JudgeComma(lines)
            : new TextDialect(isOneColumn ? NoSeparator : best);
    }

    public static List<string> LastWithDigits(List<string> lines, int count)
    {
        var found = new List<string>();
        for (var i = lines.Count - 1; i >= 0 && found.Count < count; i--)
        {
            if (lines[i].AsSpan().ContainsAnyInRange('0', '9'))
            {
                found.Add(lines[i]);
            }
        }

        return found;
    }

    private static int Score(List<string> sample, char separator)
    {
        var score = 0;
        var cells = new List<Range>();
        foreach (var line in sample)
        {
            Cells.Find(line, separator, cells);
            foreach (var range in cells)
            {
                var cell = line.AsSpan(range);
                score += cell.Contains('\t') || double.IsNaN(TextNumbers.ParseTime(cell)) ? 0 : cell.Trim().Length;
            }
        }

        return score;
    }

    // Each row reads as one number and has one comma: "12,5" is a decimal, or two whole numbers.
    private static TextDialect JudgeComma(List<string> lines)
    {
        var first = lines.FindIndex(line => TextNumbers.IsValue(line));
        var header = lines[..first].FindLast(line => !string.IsNullOrWhiteSpace(line)) ?? "";
        var rows = lines[first..].Where(line => line.AsSpan().ContainsAnyInRange('0', '9')).Select(line => line.Trim().Split(',')).ToList();
        if (rows.Count > 1)
        {
            // The last row may be cut short.
            rows.RemoveAt(rows.Count - 1);
        }

        // One decimal in ten starts with a zero, and no whole number does.
        var hasLeadingZero = rows.Exists(row => row is [_, ['0', >= '0' and <= '9', ..]]);
        var lacksLeadingZero = !hasLeadingZero && rows.Count(row => row is [_, [_, _, ..]]) >= SampleLines;
        var namesTwo = Cells.Split(header, ',') is [_, var second] && !ChannelVocabulary.IsUnit(second);
        var namesOne = char.IsLetter(header.TrimStart('"').FirstOrDefault()) && !header.AsSpan().ContainsAny(':', '=');
        var commas = new TextDialect(',');
        var none = new TextDialect(NoSeparator);
        return rows switch
        {
            _ when rows.Exists(row => row is [_, ['-', ..]]) => commas,
            _ when rows.Exists(row => row.Length == 2 && row.Any(cell => cell.Contains('.', StringComparison.Ordinal))) => commas,
            _ when hasLeadingZero => none,
            _ when Cells.Split(header, ',').Length == 2 && (namesTwo || lacksLeadingZero) => commas,
            _ when namesOne || rows.Count(row => row.Length == 1) * 20 > rows.Count => none,
            _ when !lacksLeadingZero && rows.Exists(row => row is [['-', ..], _]) => none,
            _ => commas with { IsAmbiguous = true },
        };
    }
}
