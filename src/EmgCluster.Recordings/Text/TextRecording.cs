using System.Runtime.CompilerServices;
using EmgCluster.Recordings.Channels;
using EmgCluster.Recordings.Text.Timing;

namespace EmgCluster.Recordings.Text;

/// <summary>A table of samples in a text file, with a row for each moment and a column for each channel.</summary>
internal sealed class TextRecording : FileRecording
{
    /// <summary>No amplifier has more channels, so a wider table with fewer rows than columns has a row for each channel.</summary>
    private const int MostAmplifierChannels = 512;

    /// <summary>A narrower table than this is taken as it stands, however few its rows.</summary>
    private const int FewestTransposedColumns = 40;

    /// <summary>Among fewer numbers it may be chance that none starts with a zero.</summary>
    private const int FewestRowsToDoubtMarks = 20;

    private readonly TextLayout _layout;
    private readonly TextScan _scan;
    private readonly List<TextColumn> _columns;
    private readonly bool[] _isGrouped;
    private readonly List<RowGap> _gaps;

    /// <param name="container">The format that the table was taken from, if that is not text.</param>
    private TextRecording(SourceFile file, TextHead head, RecordingOptions options, string? container)
        : base(file)
    {
        _layout = new TextLayout(file.Name, head);
        Format = container ?? _layout.Format;
        var channels = _layout.Columns.FindAll(IsChannel);
        _scan = new TextScan(_layout);
        RequireSamples(channels);
        var asides = _layout.Columns.FindAll(column => !IsChannel(column) && (column.Name.Length > 0 || _scan.Length(column) > 0));
        _columns = [.. channels, .. asides];
        _isGrouped = [.. _layout.Columns.Select(column => column.Role == ColumnRole.Channel && JudgeMarks(column))];
        _gaps = AcceptGaps(_scan.Gaps.FindAll(gap => gap.Row < _scan.Rows), _scan.Rows);
        WarnOfDamage(channels);
        WarnOfEncoding(options);
        var rates = new TextRates(_layout, _scan, options, Warn);
        var stated = channels.ConvertAll(column => State(column, _scan.Length(column) > 0 ? rates.Of(column) : 0));
        var rowRate = stated.MaxBy(channel => channel.SampleCount)!.Rate;
        Describe(stated, asides.ConvertAll(column => StateAside(column, rowRate)));
    }

    public override string Format { get; }

    internal override double FirstStampSeconds =>
        _scan.Clock is { Column.Role: ColumnRole.Time, FirstStamp: { } first, Period: { } period }
            ? first / period / Channels.Max(channel => channel.Rate)
            : 0;

    /// <summary>The recording owns the file once this returns.</summary>
    public static TextRecording Open(SourceFile file, RecordingOptions options, string? container = null)
    {
        var head = TextLayout.ReadHead(file, options.Encoding);
        if (SerialLog.ToTable(file, head) is not { } table)
        {
            return new TextRecording(file, head, options, container);
        }

        var recording = table.HandTo(_ => new TextRecording(table, TextLayout.ReadHead(table, null), options, container ?? "Arduino text"));
        file.Dispose();
        return recording;
    }

    public override IEnumerable<SampleBlock> Read(IReadOnlyList<int> channels)
    {
        var columns = channels.Select(i => _columns[i].Index).ToArray();
        var counts = channels.Select(i => AllColumns[i].SampleCount).ToArray();
        var total = counts.Length == 0 ? 0 : counts.Max();
        var blockRows = Math.Clamp(RecordingLimits.BlockSamples / Math.Max(1, columns.Length), 16, 4096);
        var samples = new float[columns.Length * blockRows];
        var block = new SampleBlock(columns.Length);
        using var rows = new TextRows(_layout);
        var cursor = default(Cursor);
        for (long start = 0; start < total; start += blockRows)
        {
            var length = (int)Math.Min(blockRows, total - start);
            Fill(rows, columns, samples, length, ref cursor);
            for (var i = 0; i < columns.Length; i++)
            {
                var kept = (int)Math.Clamp(counts[i] - start, 0, length);
                samples.AsSpan(i * length, kept).CopyTo(block.Resize(i, kept));
            }

            yield return block;
        }
    }

    /// <summary>Lays out <paramref name="length"/> samples of each column, one column after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(TextRows rows, int[] columns, float[] samples, int length, ref Cursor cursor)
    {
        for (var at = 0; at < length; at++)
        {
            if (cursor.Gap < _gaps.Count && _gaps[cursor.Gap].Row == cursor.Row)
            {
                cursor.Missing = _gaps[cursor.Gap++].Missing;
            }

            var isMissing = cursor.Missing > 0;
            if (isMissing)
            {
                cursor.Missing--;
            }
            else if (rows.MoveNext())
            {
                cursor.Row++;
            }
            else
            {
                throw File.Changed();
            }

            for (var i = 0; i < columns.Length; i++)
            {
                samples[(i * length) + at] = isMissing ? float.NaN
                    : _isGrouped[columns[i]] ? (float)GroupedColumn.Parse(rows[columns[i]])
                    : TextNumbers.ParseSample(rows[columns[i]]);
            }
        }
    }

    private bool IsChannel(TextColumn column) =>
        column.Role == ColumnRole.Channel || (column.Role == ColumnRole.Counter && _layout.RowsPerFrame is null);

    private void RequireSamples(List<TextColumn> channels)
    {
        var filled = channels.Count(column => _scan.Length(column) > 0);
        if (filled == 0)
        {
            throw Error($"has no column of samples. Export it with one column of numbers for each channel.");
        }

        if (filled > Math.Max(FewestTransposedColumns, Math.Min(2 * _scan.Rows, Math.Max(_scan.Rows, MostAmplifierChannels))))
        {
            throw _layout.Transposed($"{filled} columns and only {Wording.Count(_scan.Rows, "row")}");
        }

        // Any document has some lines of numbers. A log may have a line of text after each row, but hardly more.
        if (_scan.TextLines.Count > 10 + (1.1 * _scan.Rows))
        {
            throw Error($"is mostly text, with only {Wording.Count(_scan.Rows, "row")} of numbers. Export the samples as a table.");
        }
    }

    private StatedChannel State(TextColumn column, double rate) =>
        new(column.Name, column.Unit, rate, SampleCount(column))
        {
            Description = column.Description,
            Heading = column.Heading,
            Kind = column.Kind ?? (IsOfUnknownRate(column) ? ChannelKind.Other : null),
            Grounds =
                column.Role == ColumnRole.Counter ? "a counter or a clock"
                : column.Kind is null ? "a short column of unknown rate"
                : null,
        };

    private StatedChannel StateAside(TextColumn column, double rate)
    {
        var name = column.Name.Length > 0 ? column.Name : $"Column {column.Index + 1}";
        var holdsNumbers = column.Sample.Count > 0;
        return new StatedChannel(name, column.Unit, rate, holdsNumbers ? SampleCount(column) : 0)
        {
            Grounds = column.Role != ColumnRole.Ignored ? "the time of each row" : holdsNumbers ? "no signal" : "text",
        };
    }

    /// <summary>Whether the mark in a column's numbers groups thousands. The user is told wherever that was in question.</summary>
    private bool JudgeMarks(TextColumn column)
    {
        if (_scan.MarksOf(column) is not { DecimalMark: null, Mark: { } mark } marks)
        {
            return false;
        }

        var decimalMarks = _scan.DecimalMarks().ToList();
        var isDecimal = decimalMarks.Contains(mark);
        var groupsElsewhere =
            _layout.Columns.Exists(other => _scan.MarksOf(other) is { ShowsGrouping: true } grouped && grouped.Mark == mark);
        var isOtherMarkDecimal = decimalMarks.Count > 0 && !_layout.Columns.Exists(other => other.HoldsStamps);
        var isGrouped = marks.ShowsGrouping || (!isDecimal && (groupsElsewhere || isOtherMarkDecimal));
        if (isGrouped)
        {
            Warn(
                $"has numbers in which \"{mark}\" seems to group thousands, and they were read so.",
                "Save it without grouping to settle that.");
        }
        else if (!isDecimal && (mark == ',' || _layout.Separator == ';') && _scan.Rows >= FewestRowsToDoubtMarks)
        {
            Warn(
                $"has numbers in which \"{mark}\" was read as a decimal mark, though it may group thousands.",
                "If it does, save it without grouping.");
        }

        return isGrouped;
    }

    private void WarnOfEncoding(RecordingOptions options)
    {
        if (options.Encoding is null && _layout.Head.Encoding is { CodePage: not CodePages.Western } guessed
            && !guessed.WebName.StartsWith("utf", StringComparison.Ordinal))
        {
            Warn($"is not Unicode, and was read as {guessed.WebName}. If its names are garbled, pass --encoding or save it as UTF-8.");
        }
    }

    // A logger writes a slower channel as a shorter column. With no name, time or rate of its own, it is not taken for EMG.
    private bool IsOfUnknownRate(TextColumn column) =>
        column is { Name: "", Rate: null } && _scan.Clock is null && _scan.Length(column) * 2 <= _scan.Rows;

    private long SampleCount(TextColumn column)
    {
        var length = _scan.Length(column);
        return length + _gaps.Where(gap => gap.Row < length).Sum(gap => gap.Missing);
    }

    private void WarnOfDamage(List<TextColumn> channels)
    {
        _layout.Warnings.ForEach(Warn);
        var longest = channels.MaxBy(_scan.Length)!;
        if ((longest.StatedCount ?? _layout.StatedRows) is { } stated && stated > SampleCount(longest) + 1)
        {
            Warn($"is cut short: it holds {_scan.Length(longest)} of the {stated} rows that its header states. What is there was read.");
        }
        else if (_scan.IsCutShort)
        {
            Warn($"is cut short within its last row. The {_scan.Rows} whole rows were read.");
        }

        if (_scan.TextLines is ( > 0 and var count, var line))
        {
            Warn(
                $"has {Wording.Count(count, "line")} of text among its samples, first at line {line}.",
                "Such lines were passed over. If they head another channel or trial, split the file there.");
        }

        if (_scan.WordCells is ( > 0 and var cells, var firstLine) && !(_scan.IsCutShort && cells == 1))
        {
            Warn(
                $"has {Wording.Count(cells, "cell")} where a sample is no number, first at line {firstLine}.",
                "Such cells were read as gaps.");
        }

        var spoiled = _layout.Columns.FindAll(column => column is { Role: ColumnRole.Ignored, HoldsSpoiledNumbers: true });
        if (spoiled.Count > 0)
        {
            var names = Wording.Quoted(spoiled.Select(column => StateAside(column, 0).Name));
            Warn(
                $"has mostly cells that are no plain numbers in {names}, which was left out.",
                "Save it with plain numbers if it is a signal.");
        }

        if (_scan.Clock?.FirstRestart is { } row)
        {
            Warn(
                $"has a time that goes back at data row {row + 1}.",
                "Its rows were read as one run, in file order. Split it there if it holds several trials.");
        }
    }

    private struct Cursor
    {
        public long Row;
        public int Gap;
        public long Missing;
    }
}
