using System.Runtime.CompilerServices;
using EmgCluster.Recordings.Text.Timing;

namespace EmgCluster.Recordings.Text;

/// <summary>The first pass over a text recording: how long each column is, how its clocks run, and which rows are missing.</summary>
internal sealed class TextScan
{
    private readonly TextLayout _layout;
    private readonly long[] _lengths;
    private readonly TimeAxis[] _clocks;
    private readonly long[] _lastTicks;
    private readonly TimeAxis? _counter;
    private readonly GroupedColumn[] _marks;

    public TextScan(TextLayout layout)
    {
        _layout = layout;
        _lengths = new long[layout.Columns.Count];
        _marks = [.. layout.Columns.Select(_ => new GroupedColumn())];
        _clocks = [.. layout.Columns.Where(column => column.Role == ColumnRole.Time).Select(column => new TimeAxis(column))];
        _lastTicks = new long[_clocks.Length];
        _counter = layout.Columns.Find(column => column.Role == ColumnRole.Counter) is { } counter ? new TimeAxis(counter) : null;
        Run();
        TrimPadding();
        Array.ForEach(_clocks, clock => clock.Complete());
        _counter?.Complete();
        Clock = _clocks
            .Where(clock => clock.Period is not null)
            .MaxBy(clock => (_lengths[clock.Column.Index], clock.Pattern!.IsExact, !clock.Column.HoldsStamps));
        Gaps = CombineGaps();
    }

    public long Rows { get; private set; }

    /// <summary>Whether the file ends within a row, which is left out.</summary>
    public bool IsCutShort { get; private set; }

    public (long Count, long FirstLine) TextLines { get; private set; }

    public (long Count, long FirstLine) WordCells { get; private set; }

    /// <summary>The time column that covers the most rows, and of those the steadiest.</summary>
    public TimeAxis? Clock { get; }

    public List<RowGap> Gaps { get; }

    /// <summary>The rows up to a column's last value.</summary>
    public long Length(TextColumn column) => Math.Min(Rows, _lengths[column.Index]);

    public GroupedColumn MarksOf(TextColumn column) => _marks[column.Index];

    /// <summary>The marks that other numbers of the table show to start decimals.</summary>
    public IEnumerable<char> DecimalMarks() =>
        _layout.Columns.Where(column => column.Role != ColumnRole.Ignored).Select(column => MarksOf(column).DecimalMark).OfType<char>()
            .Distinct();

    /// <summary>
    /// In an export that sets a time column before each channel or group of them, the one to the left; otherwise the file's.
    /// </summary>
    public TimeAxis? ClockOf(TextColumn column) =>
        _clocks.LastOrDefault(clock => clock.Column.Index < column.Index) is { Period: not null } own
        && _clocks.Length > 1
        && _lengths[own.Column.Index] >= _lengths[column.Index]
        && own.Pattern!.IsExact
            ? own
            : Clock;

    /// <summary>A glance at both ends of a cell, which spares parsing it twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool LooksLikeNumber(ReadOnlySpan<char> cell) =>
        cell is ['-' or (>= '0' and <= '9'), .., >= '0' and <= '9']
            or [>= '0' and <= '9']
            or [' ', '-' or (>= '0' and <= '9'), .., >= '0' and <= '9'];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run()
    {
        using var rows = new TextRows(_layout);
        var endsWithinNumber = false;
        while (rows.MoveNext())
        {
            Rows++;
            endsWithinNumber = rows[rows.CellCount - 1] is [.., '-' or '+'] or [.., >= '0' and <= '9', 'e' or 'E' or '.' or ','];
            for (var i = 0; i < _lengths.Length; i++)
            {
                var cell = rows[i];
                if (LooksLikeNumber(cell) || Examine(cell, i, rows.Line))
                {
                    _lengths[i] = Rows;
                    if (_marks[i].DecimalMark is null)
                    {
                        _marks[i].Add(cell);
                    }
                }
            }

            for (var i = 0; i < _clocks.Length; i++)
            {
                var stamp = Tick(rows, _clocks[i].Column.Index);
                _clocks[i].Add(stamp == 0 && _lastTicks[i] > 0 && _clocks.Length > 1 ? double.NaN : stamp);
                _lastTicks[i] = stamp > 0 ? Rows : _lastTicks[i];
            }

            _counter?.Add(_layout.RowsPerFrame is { } size ? (Tick(rows, 0) * size) + Tick(rows, 1) : Tick(rows, _counter.Column.Index));
        }

        TextLines = (rows.TextLines, rows.FirstTextLine);

        // A last row that lacks only its line end, or empty cells, is whole.
        var lostCells = endsWithinNumber || Array.FindLastIndex(_lengths, length => length == Rows - 1) > Array.LastIndexOf(_lengths, Rows);
        IsCutShort = Rows > 1 && lostCells && !_layout.Head.EndsWithLineEnd;
        Rows -= IsCutShort ? 1 : 0;
    }

    // A count of milliseconds goes from 999 to 1,000, so its marks are known by the time that they matter.
    private double Tick(TextRows rows, int column) =>
        _marks[column].ShowsGrouping ? GroupedColumn.Parse(rows[column]) : TextNumbers.ParseTime(rows[column]);

    // Where each channel has a time column, some programs fill up the slower ones with rows of zeros, time and all.
    private void TrimPadding()
    {
        for (var i = 0; i < _clocks.Length; i++)
        {
            var first = _clocks[i].Column.Index;
            var isPadded = _clocks.Length > 1 && _lastTicks[i] > 0 && _lastTicks[i] < _lengths[first];
            var end = i + 1 < _clocks.Length ? _clocks[i + 1].Column.Index : _lengths.Length;
            for (var column = first; isPadded && column < end; column++)
            {
                _lengths[column] = Math.Min(_lengths[column], _lastTicks[i]);
            }
        }
    }

    /// <summary>Whether a cell has anything in it. One that has words where a sample should be is counted.</summary>
    private bool Examine(ReadOnlySpan<char> cell, int column, long line)
    {
        var isFilled = !cell.IsWhiteSpace();
        if (isFilled && _layout.Columns[column] is { Role: ColumnRole.Channel, Sample.Count: > 0 } && !TextNumbers.IsValue(cell))
        {
            WordCells = (WordCells.Count + 1, WordCells.Count == 0 ? line : WordCells.FirstLine);
        }

        return isFilled;
    }

    // A counter shows each lost row where uneven stamps cannot, but misses whole turns of its range, which the stamps do show.
    private List<RowGap> CombineGaps()
    {
        if (Clock is { Pattern.IsExact: true } || _counter is not { Pattern: { IsExact: true } counting })
        {
            return [.. Clock?.Gaps ?? []];
        }

        var gaps = _counter.Gaps.ToDictionary(gap => gap.Row, gap => gap.Missing);
        if (Clock is not null && _counter.Cycle / counting.Period is >= 1 and var turn)
        {
            foreach (var gap in Clock.Gaps.Where(gap => gap.Missing > turn / 2))
            {
                // Stamps show a loss only with the next bunch of rows, which may be some way from where the counter skips.
                var reach = Math.Max(counting.Window, Clock.Pattern!.Window / 2);
                var row = Enumerable.Range(0, 2 * reach).Select(i => gap.Row + (i % 2 == 0 ? i / 2 : -i / 2))
                    .FirstOrDefault(gaps.ContainsKey, gap.Row);
                var counted = gaps.GetValueOrDefault(row);
                gaps[row] = counted + (long)(Math.Max(0, Math.Round((gap.Missing - counted) / turn)) * turn);
            }
        }

        return [.. gaps.Where(gap => gap.Value > 0).OrderBy(gap => gap.Key).Select(gap => new RowGap(gap.Key, gap.Value))];
    }
}
