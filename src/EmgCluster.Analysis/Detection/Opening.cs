using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Detection;

/// <summary>
/// A recording may begin in the middle of a contraction, and then its first level is not rest. Nothing can tell until the level
/// falls, so the opening stays undecided until it does, until stronger activity comes, or until it has lasted too long for a hold.
/// </summary>
internal struct Opening
{
    private const int ShortestHops = 15;
    private const int QuietHops = 20;
    private const int LongestLullHops = 100;
    private const int LongestHops = 120 * HopClock.HopsPerSecond;

    /// <summary>The level must fall to this share of its power, by about 6.5 dB.</summary>
    private const double Fall = 1 / 4.5;

    /// <summary>While the mains canceller settles, it may leave this share of the hum's power.</summary>
    private const double HumLeft = 0.005;
    private const int HumSettlingHops = 60;

    private double _humPower;
    private double _level;
    private double _doubt;
    private double _lullSum;
    private int _lullHops;
    private int _hops;
    private int _hopsAtLevel;
    private bool _isWaiting;

    public bool IsUndecided { get; private set; }

    /// <summary>It is known what the recording began with, and further hops do not concern it.</summary>
    public readonly bool IsSettled => !_isWaiting && !IsUndecided;

    public long Start { get; private set; }

    public long End { get; private set; }

    /// <summary>The power since the level fell.</summary>
    public readonly double LullPower => _lullSum / _lullHops;

    /// <summary>The next hop that can be seen opens the recording.</summary>
    public void Await() => (_isWaiting, IsUndecided) = (true, false);

    public void Dismiss() => (_isWaiting, IsUndecided) = (false, false);

    /// <summary>The level so far was not the muscle's, but that of hum with this power.</summary>
    public void ForgetLevel(double humPower) =>
        (_humPower, _level, _doubt, _lullSum, _lullHops, _hops, _hopsAtLevel) = (humPower, 0, 0, 0, 0, 0, 0);

    /// <returns>Whether the opening has just turned out to be a contraction.</returns>
    public bool Add(in HopSummary hop, EdgeFinder edges)
    {
        if (_isWaiting)
        {
            (Start, _isWaiting, IsUndecided) = (hop.Start, false, true);
            ForgetLevel(humPower: 0);
        }

        if (!IsUndecided)
        {
            return false;
        }

        var threshold = _level / 3;
        _doubt = _hops < 3 ? 0 : Math.Clamp(_doubt + 1 - Math.Min(hop.Power / (threshold + RestLevel.Tiny), 2), 0, 5);
        if (_doubt == 0)
        {
            // A lull that came to nothing is part of the level, and each hop is clipped, so that heartbeats do not pass for one.
            _hops += _lullHops + 1;
            _level += (_lullSum - (_lullHops * _level)) / Math.Min(_hops, 100 + _lullHops);
            _hopsAtLevel++;
            _level += ((_hopsAtLevel > 3 ? Math.Min(hop.Power, 3 * _level) : hop.Power) - _level) / Math.Min(_hopsAtLevel, 100);
            (End, _lullSum, _lullHops, IsUndecided) = (hop.End, 0, 0, _hops < LongestHops);
            return false;
        }

        _lullSum += Math.Min(hop.Power, threshold * 2);
        End = ++_lullHops == 4 ? edges.Fall(End, Math.Min(2 * LullPower, threshold), _level) : End;
        var hasFallen = _lullHops >= QuietHops && LullPower < Fall * _level;
        IsUndecided = !hasFallen && _lullHops < LongestLullHops;
        return hasFallen && _hopsAtLevel >= (_level < HumLeft * _humPower ? HumSettlingHops : ShortestHops);
    }
}
