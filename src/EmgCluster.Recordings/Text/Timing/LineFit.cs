namespace EmgCluster.Recordings.Text.Timing;

/// <summary>The least-squares slope that several runs of points share, each with an intercept of its own.</summary>
internal sealed class LineFit
{
    private double _runCount;
    private double _meanX;
    private double _meanY;
    private double _xx;
    private double _xy;
    private double _yy;

    public double Slope => _xx > 0 ? _xy / _xx : 0;

    /// <summary>
    /// Twice the scatter over the length of a run. The textbook error is far smaller, but rounding and drift are not independent noise.
    /// </summary>
    public double SlopeError => _xx > 0 ? 2 * Math.Sqrt(Math.Max(0, _yy - (Slope * _xy)) / (12 * _xx)) : 0;

    public void Add(double x, double y)
    {
        var (dx, dy) = (x - _meanX, y - _meanY);
        _runCount++;
        _meanX += dx / _runCount;
        _meanY += dy / _runCount;
        _xx += dx * (x - _meanX);
        _xy += dx * (y - _meanY);
        _yy += dy * (y - _meanY);
    }

    public void Break()
    {
        _runCount = 0;
        _meanX = 0;
        _meanY = 0;
    }
}
