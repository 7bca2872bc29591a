namespace EmgCluster.Sessions.Scoring.Programmes;

/// <summary>Counts the points at which a channel's level was within its goal.</summary>
internal struct GoalShare
{
    /// <summary>A try in which less of the signal than this was seen is not judged.</summary>
    private const double LeastKnownShare = 0.5;

    private int _all;
    private int _known;
    private int _held;

    /// <summary>The share of the known points at which the goal held; null if too few are known.</summary>
    public readonly double? Value => _known > 0 && _known >= LeastKnownShare * _all ? (double)_held / _known : null;

    /// <summary>A bound that is null is no bound.</summary>
    public void Add(ReadOnlySpan<LevelPoint> points, double? low, double? high)
    {
        _all += points.Length;
        foreach (var point in points)
        {
            if (point.IsKnown)
            {
                _known++;
                _held += point.Level < low || point.Level > high ? 0 : 1;
            }
        }
    }
}
