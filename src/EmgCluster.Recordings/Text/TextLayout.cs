using EmgCluster.Recordings.Text.Vendors;

namespace EmgCluster.Recordings.Text;

/// <summary>Where the samples of a text recording start, and what its columns are, worked out from its first lines.</summary>
internal sealed class TextLayout
{
    /// <summary>The format of a table that is no vendor's.</summary>
    public const string PlainFormat = "text";

    private const int SampleRows = 200;

    public TextLayout(string fileName, TextHead head)
    {
        FileName = fileName;
        Head = head;
        RefuseUnreadLayouts();
        Dialect = TextDialect.Detect(Head.Lines);
        var section = ViconExport.FindDevices(this);
        EndsAtText = section is not null;
        FirstDataLine = section ?? BiopacExport.FindSamples(this) ?? FindFirstDataLine();
        Preamble = [.. Head.Lines[..FirstDataLine].Where(line => !Cells.IsSeparatorLine(line) && Split(line).Length > 0)];
        SampleColumns();
        TextHeader.Apply(this);
        StatedRate = Preamble.Count > 0 ? StatedRate.Find(this) : null;
        Rate = StatedRate?.Hertz;
        TimeColumns.Mark(this);
        Format = VendorExports.Recognise(this) ?? PlainFormat;
        NamedRates.Apply(this);
        WarnOfDoubts();
    }

    public string FileName { get; }

    public string Format { get; }

    public TextHead Head { get; }

    public TextDialect Dialect { get; }

    public char Separator => Dialect.Separator;

    /// <summary>The index of the first row of samples among the file's lines.</summary>
    public int FirstDataLine { get; }

    /// <summary>Whether a line of text ends the samples, because another table follows.</summary>
    public bool EndsAtText { get; }

    /// <summary>The lines above the samples, without the blank ones.</summary>
    public List<string> Preamble { get; }

    /// <summary>The index in <see cref="Preamble"/> of the row that names the columns, if there is one.</summary>
    public int? NameRow { get; set; }

    public List<TextColumn> Columns { get; } = [];

    /// <summary>What the general rules found above the table. A vendor's recogniser may know better.</summary>
    public StatedRate? StatedRate { get; }

    /// <summary>The rate that the file states for all of its columns.</summary>
    public double? Rate { get; set; }

    /// <summary>The rates that the device can have, where its rows are stamped on arrival and so show the rate only roughly.</summary>
    public double[] DeviceRates { get; set; } = [];

    /// <summary>The number of rows that the file says it has.</summary>
    public double? StatedRows { get; set; }

    /// <summary>Where a frame number and a sub-frame number count the rows together: the rows in a frame.</summary>
    public int? RowsPerFrame { get; set; }

    /// <summary>What the user should know of how the file was read. Each follows the file's name.</summary>
    public List<FormattableString> Warnings { get; } = [];

    /// <summary>As many lines as hold the longest preamble and some rows under it.</summary>
    public static TextHead ReadHead(SourceFile file, string? encodingName) =>
        new(file, RecordingLimits.PreambleLines + SampleRows, RecordingLimits.HeadBytes, encodingName);

    /// <summary>The refusal of a table that has a row for each channel.</summary>
    /// <param name="sign">What shows it, as in "1500 columns and 4 rows".</param>
    public RecordingException Transposed(string sign) =>
        new($"{FileName} has {sign}. If each row is a channel, transpose it, so that each row is a moment.");

    public string[] Split(string line) => Cells.Split(line, Separator);

    /// <summary>A line of the preamble as prose, whatever quotes and separators a spreadsheet has added.</summary>
    public string Prose(string line) =>
        line.Replace("\"", "", StringComparison.Ordinal).Replace('\u00a0', ' ').Trim().TrimEnd(Separator, ' ');

    private static bool IsNumber(string cell) => !double.IsNaN(TextNumbers.ParseTime(cell));

    private static bool IsValue(string cell) => TextNumbers.IsValue(cell);

    private static bool IsSpoiledNumber(string cell) => cell.TrimStart('-', '[', '(', '\'', '$') is [>= '0' and <= '9', .., var last] number
        && (number.Count(c => c is '.' or ',') == 1 || last is 'V' or 'v' or ']');

    private void RefuseUnreadLayouts()
    {
        if (Head.StartsWithEndlessLine)
        {
            throw Transposed("a line that is millions of characters long");
        }

        var sections = Head.Lines.Zip(Head.Lines.Skip(1));
        if (sections.Any(lines => lines.First.StartsWith("\"CHANNEL\"", StringComparison.Ordinal) && lines.Second is ['"', ..]))
        {
            throw new RecordingException(
                $"{FileName} holds one channel after another, as Spike2's text does. Export it as spreadsheet text or for MATLAB.");
        }
    }

    // The last lines of the head show which columns hold numbers. The samples start at the first row like them that others follow.
    private int FindFirstDataLine()
    {
        var sample = TextDialect.LastWithDigits(Head.Lines, TextDialect.SampleLines).ConvertAll(Split).FindAll(row => row.Any(IsNumber));
        var typical = sample.Count == 0 ? [] : sample.OrderBy(row => row.Count(IsValue)).ElementAt(sample.Count * 3 / 4);
        var numeric = Enumerable.Range(0, typical.Length).Where(i => TextNumbers.IsValue(typical[i])).ToArray();
        bool IsData(string line) => Split(line) is var row
            && numeric.All(i => row.At(i).Length == 0 || TextNumbers.IsValue(row[i]))
            && numeric.Any(i => row.At(i) is not ("" or "-"))
            && (row.Length * 2 > numeric[^1] + 1 || line.Count(c => c == Separator) >= numeric[^1]);

        var filled = Enumerable.Range(0, Head.Lines.Count)
            .Where(i => Head.Lines[i].AsSpan().ContainsAnyExcept(Separator, ' ', '"'))
            .ToList();
        for (var i = 0; i < filled.Count && numeric.Length > 0; i++)
        {
            var next = filled[(i + 1)..Math.Min(filled.Count, i + 6)];
            if (IsData(Head.Lines[filled[i]])
                && !NumbersTheColumns(filled[i], next)
                && !PrecedesHeader(next)
                && next.Count(line => !IsData(Head.Lines[line])) <= 1 + (next.Count / 4))
            {
                return i >= 2 && IsDamagedRow(Split(Head.Lines[filled[i - 1]]), Split(Head.Lines[filled[i - 2]]))
                    ? filled[i - 1]
                    : filled[i];
            }
        }

        throw new RecordingException(
            $"{FileName} holds no table of numbers in its first {RecordingLimits.PreambleLines} lines, and is of no other known format. "
            + "Export the samples with one column for each channel.");
    }

    // A first row with one spoiled cell must not be taken for the header, which stands above it.
    private static bool IsDamagedRow(string[] row, string[] above) =>
        row.Length == above.Length && !above.Any(IsValue) && row.All(cell => cell.Any(char.IsDigit))
        && row.Count(IsNumber) == row.Length - 1 && row.Any(cell => IsNumber(cell) && (cell.Length > 2 || !cell.All(char.IsDigit)));

    // A setting such as "Rate,1000" can pass for a row of samples, but then the names of the columns are still to come.
    private bool PrecedesHeader(List<int> next) =>
        next.SkipLast(1)
            .Any(line =>
                Split(Head.Lines[line]) is [[not ('#' or '%'), ..], _, ..] row
                && row.All(cell => cell.Any(char.IsLetter) && !TextNumbers.IsValue(cell)));

    // pandas names columns 0, 1, 2 and so on.
    private bool NumbersTheColumns(int line, List<int> next)
    {
        bool Counts(string[] row) =>
            row.Length > 0 && row[0] is "0" or "1" && Enumerable.Range(0, row.Length).All(i => row[i] == $"{i + (row[0][0] - '0')}");

        var row = Split(Head.Lines[line]);
        row = row is ["", ..] ? row[1..] : row;
        var fractionsFollow = next.Count > 0 && next.TrueForAll(i => Split(Head.Lines[i]).Any(cell => cell.AsSpan().ContainsAny('.', ',')));
        return Counts(row) && (row.Length > 3 || (row.Length > 1 && fractionsFollow)) && !next.Exists(i => Counts(Split(Head.Lines[i])));
    }

    private void WarnOfDoubts()
    {
        if (Dialect.IsAmbiguous)
        {
            const string Outcome = "It was read as two columns. Add a row of column names to settle it.";
            Warnings.Add($"has one comma in each row, which could be a separator or a decimal mark. {Outcome}");
        }

        bool LooksLikeData(string[] row) => row.Length == Columns.Count && row.Any(IsNumber) && row.All(cell => cell.Any(char.IsDigit));
        var passed = EndsAtText ? [] : Preamble.ConvertAll(Split).FindAll(LooksLikeData);
        if (passed.Count > (NameRow is null ? 1 : 20) && Array.Find(passed[0], cell => !IsValue(cell)) is { } word)
        {
            var rows = FormattableString.Invariant($"{passed.Count} rows above line {FirstDataLine + 1}");
            Warnings.Add(
                $"has {rows} that were passed over for cells that are no numbers, such as \"{word}\". Save it with plain numbers.");
        }
    }

    private void SampleColumns()
    {
        var rows = Head.Lines
            .Skip(FirstDataLine)
            .Select(Split)
            .Where(row => row.Length > 0)
            .TakeWhile(row => !EndsAtText || IsNumber(row[0]))
            .Take(SampleRows)
            .Where(row => row.Any(IsValue))
            .ToList();
        var width =
            rows.Count == 0 ? 0 : rows.Select(row => row.Length).Order().ElementAt(rows.Count < 50 ? rows.Count - 1 : rows.Count - 2);
        if (width > RecordingLimits.Channels)
        {
            throw Transposed($"{width} columns, and {RecordingLimits.Channels} is the most");
        }

        for (var i = 0; i < width; i++)
        {
            var column = new TextColumn(i);
            var words = 0;
            foreach (var row in rows)
            {
                if (TextNumbers.ParseTime(row.At(i)) is var value && !double.IsNaN(value))
                {
                    column.Sample.Add(value);
                    column.HoldsStamps |= row[i].Contains(':', StringComparison.Ordinal);
                }
                else if (row.At(i).Length > 0 && !TextNumbers.IsMissing(row[i]))
                {
                    words++;
                }
            }

            column.Role = words > column.Sample.Count ? ColumnRole.Ignored : ColumnRole.Channel;
            column.HoldsSpoiledNumbers = column.Role == ColumnRole.Ignored
                && rows.Select(row => row.At(column.Index)).Where(IsSpoiledNumber).Distinct().Count() * 4 > rows.Count;
            Columns.Add(column);
        }
    }
}
