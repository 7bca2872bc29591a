namespace EmgCluster.Gateway.Sources.Live;

/// <summary>
/// Measures how fast samples arrive. One stretch can be spoilt by a stall and the burst after it, so two in a row must agree.
/// </summary>
/// <param name="tolerance">The fraction by which the two may differ.</param>
internal sealed class RateMeter(TimeSpan stretch, double tolerance)
{
    private TimeSpan? _began;
    private long _count;
    private double _lastRate;

    /// <summary>
    /// Counts samples that came at <paramref name="now"/>. Gives a rate at the end of each stretch that agrees with the one before.
    /// </summary>
    public double? Add(int count, TimeSpan now)
    {
        _count = _began is null ? 0 : _count + count;
        var elapsed = now - (_began ??= now);
        if (elapsed < stretch)
        {
            return null;
        }

        var before = _lastRate;
        var rate = _count / elapsed.TotalSeconds;
        _began = now;
        _count = 0;
        _lastRate = rate;
        return Math.Abs(rate - before) <= tolerance * rate ? (rate + before) / 2 : null;
    }
}
