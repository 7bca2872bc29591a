namespace EmgCluster.Recordings.Text.Timing;

/// <summary>
/// Finds missing rows, and the period of the rest, in one pass over a time column.
/// A row's delay is how much later it is stamped than its place implies. Jitter and bunching raise it for a while;
/// only missing rows raise its floor for good. So a gap is a rise that no row of the next window takes back.
/// </summary>
internal sealed class GapFinder(StampPattern pattern)
{
    private readonly double[] _stamps = new double[(int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)pattern.Window + 2)];
    private readonly LineFit _fit = new();
    private long _added;
    private long _row;
    private long _missing;
    private double _origin;
    private double _previous;
    private double _floor;
    private double _earlierFloor;
    private int _floorRows;
    private long _repeats;
    private long _tickRows;
    private long _coarseUntil;

    public List<RowGap> Gaps { get; } = [];

    /// <summary>The first row at which time went back for good, as where two trials were joined.</summary>
    public long? FirstRestart { get; private set; }

    public double Period => pattern.Period + _fit.Slope;

    /// <summary>How far <see cref="Period"/> may be out.</summary>
    public double PeriodError => _fit.SlopeError;

    private double Floor => Math.Min(_floor, _earlierFloor);

    /// <summary>
    /// Times written to a few significant digits start exact, and repeat once they have grown: 99.9995, 100, 100, 100.001.
    /// </summary>
    private bool IsCoarse => _row < _coarseUntil;

    /// <param name="stamp">NaN if the row has none.</param>
    public void Add(double stamp)
    {
        _origin = _added == 0 ? stamp : _origin;
        _repeats = pattern.IsExact && _added > 0 && stamp - _origin == Stamp(_added - 1) ? _repeats + 1 : 0;
        if (_repeats > 0)
        {
            _tickRows = Math.Max(IsCoarse ? _tickRows : 0, _repeats + 1);
            _coarseUntil = _added + pattern.Window;
        }

        _stamps[_added++ & (_stamps.Length - 1)] = stamp - _origin;
        if (_added - _row > pattern.Window)
        {
            Judge();
        }
    }

    public void Complete()
    {
        while (_row < _added)
        {
            Judge();
        }
    }

    private double Stamp(long row) => _stamps[row & (_stamps.Length - 1)];

    private double Delay(long row) => Stamp(row) - ((row + _missing) * pattern.Period);

    private void Judge()
    {
        var delay = Delay(_row);
        var far = 16 * pattern.Threshold;
        if (delay - Floor > pattern.Threshold && delay - _previous > 0.5 * pattern.Period)
        {
            FindGap();
            delay = Delay(_row);
        }
        else if (GoesBack(delay, far))
        {
            FindRestart(delay);
        }

        // A stray stamp, or none, says nothing about the rate.
        if (Math.Abs(delay - Floor) <= far || (!pattern.IsExact && Math.Abs(delay - _previous) <= far))
        {
            if (!IsCoarse || _row < 16 * pattern.Window)
            {
                _fit.Add(_row + _missing, delay);
            }

            _previous = delay;
            _floor = Math.Min(_floor, delay);
        }

        if (++_floorRows >= pattern.Window / 2 && !double.IsInfinity(_floor))
        {
            _earlierFloor = _floor;
            _floor = double.PositiveInfinity;
            _floorRows = 0;
        }

        _row++;
    }

    private bool GoesBack(double delay, double far) => pattern.IsExact
        ? Floor - delay > 4 * pattern.Period && !(IsCoarse && Stamp(_row) >= Stamp(_row - 1))
        : _previous - delay > far;

    private void FindGap()
    {
        // Uneven stamps need a whole window to show that a delay lasts, unless it is long.
        var rowsAhead = _added - _row;
        var threshold = pattern.Threshold * (pattern.IsExact || rowsAhead > pattern.Window ? 1 : rowsAhead > pattern.Window / 4 ? 2 : 16);
        threshold += IsCoarse ? 2 * _tickRows * pattern.Period : 0;
        var rise = double.PositiveInfinity;
        for (var row = _row; row < _added && rise > threshold; row++)
        {
            rise = Delay(row) - Floor < rise ? Delay(row) - Floor : rise;
        }

        if (rise <= threshold || Gaps.Count > RecordingLimits.Gaps)
        {
            return;
        }

        // A long leap from the very first row, or to the very last, is more likely a damaged stamp.
        var missing = (long)Math.Min(Math.Round(rise / pattern.Period), 1e12);
        missing = missing > pattern.Window && (_row == 1 || _row + 1 == _added) ? 0 : missing;
        if (missing > 0)
        {
            Gaps.Add(new RowGap(_row, missing));
            _missing += missing;
        }

        // Exact stamps stay on one line across a short gap, which gives the period far better than the short runs between many gaps would.
        var remainder = rise - (missing * pattern.Period);
        if (!pattern.IsExact || missing > pattern.Window || Math.Abs(remainder) > 0.1 * pattern.Period)
        {
            StartAfresh(Floor + remainder);
        }
    }

    private void FindRestart(double delay)
    {
        var later = Math.Min(_row + 2, _added - 1);
        if (later > _row && Delay(later) < (delay + Floor) / 2)
        {
            FirstRestart ??= _row;
            StartAfresh(delay);
        }
    }

    private void StartAfresh(double floor)
    {
        _fit.Break();
        _floor = floor;
        _earlierFloor = floor;
        _previous = floor;
        _floorRows = 0;
    }
}
