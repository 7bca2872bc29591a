using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Metrics;

/// <summary>Measures a contraction's envelope in fixed space, however long it lasts. Blind hops are left out.</summary>
internal struct EnvelopeMeter
{
    private long _firstHop;
    private double _sum;
    private double _sumOfSquares;
    private double _sumOfPowers;
    private RiseRecord _rise;
    private float _peak;
    private int _count;

    // Counted from the first hop.
    private int _peakHop;
    private int _lastHighHop;
    private int _lastLowHop;

    /// <summary>The first hop not yet measured.</summary>
    public long NextHop { get; private set; }

    public void Begin(long firstHop)
    {
        (_firstHop, NextHop) = (firstHop, firstHop);
        (_sum, _sumOfSquares, _sumOfPowers, _peak, _count, _peakHop, _lastHighHop, _lastLowHop) = (0, 0, 0, 0, 0, 0, 0, 0);
        _rise.Clear();
    }

    /// <summary>Measures up to, and not including, <paramref name="endHop"/>.</summary>
    public void Advance(PowerHistory history, long endHop)
    {
        var oldest = history.LastHop - PowerHistory.Capacity + PowerHistory.Reach + 1;
        endHop = Math.Min(endHop, history.LastHop + 1);
        for (var hop = Math.Max(NextHop, oldest); hop < endHop; hop++)
        {
            if (!history.IsBlind(hop))
            {
                Add(history.EnvelopeAt(hop), history[hop], (int)(hop - _firstHop));
            }
        }

        NextHop = Math.Max(NextHop, endHop);
    }

    public readonly Contraction Describe(SampleSpan span, double rateHz)
    {
        const double HopSeconds = 1.0 / HopClock.HopsPerSecond;
        var seconds = span.Length / rateHz;
        var mean = _sum / Math.Max(_count, 1);
        return new Contraction(span.Start, span.End)
        {
            PeakAmplitude = _peak,
            MeanAmplitude = mean,
            RmsAmplitude = Math.Sqrt(_sumOfSquares / Math.Max(_count, 1)),
            TimeToPeakSeconds = Math.Clamp(((_firstHop + _peakHop + 0.5) * HopSeconds) - (span.Start / rateHz), 0, seconds),
            RiseSeconds = (double)(_rise.FirstAt(0.9f * _peak) - _rise.FirstAt(0.1f * _peak)) / HopClock.HopsPerSecond,
            FallSeconds = (double)(_lastLowHop - _lastHighHop) / HopClock.HopsPerSecond,
            Area = mean * seconds,
            Energy = _sumOfPowers * HopSeconds,
        };
    }

    private void Add(float envelope, float power, int hop)
    {
        _count++;
        _sum += envelope;
        _sumOfSquares += (double)envelope * envelope;
        _sumOfPowers += power;
        if (envelope > _peak)
        {
            (_peak, _peakHop) = (envelope, hop);
            _rise.Add(envelope, hop);
        }

        // The last visits come after the final peak, so the peak so far serves.
        _lastHighHop = envelope >= 0.9f * _peak ? hop : _lastHighHop;
        _lastLowHop = envelope >= 0.1f * _peak ? hop : _lastLowHop;
    }
}
