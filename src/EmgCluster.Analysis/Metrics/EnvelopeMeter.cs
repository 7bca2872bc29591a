using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Metrics;

/// <summary>Measures a contraction's envelope in fixed space, however long it lasts. Blind hops are left out.</summary>
internal struct EnvelopeMeter
{
    /// <summary>A rise or a fall is timed between these shares of its height.</summary>
    private const float LowShare = 0.1f;
    private const float HighShare = 0.9f;

    /// <summary>Over 200 ms the height of a repetition scatters little enough to be compared with the next.</summary>
    private const int SmoothingHops = 20;

    private const double HopSeconds = 1.0 / HopClock.HopsPerSecond;

    private long _firstHop;
    private double _sum;
    private double _sumOfSquares;
    private double _sumOfPowers;
    private RiseRecord _rise;
    private float _peak;
    private int _count;
    private float _smoothed;

    // Counted from the first hop.
    private int _peakHop;
    private int _highestHop;
    private int _lastHighHop;
    private int _lastLowHop;

    /// <summary>The first hop not yet measured.</summary>
    public long NextHop { get; private set; }

    /// <summary>The highest that the envelope has been, smoothed over <see cref="SmoothingHops"/>.</summary>
    public float HighestLevel { get; private set; }

    public readonly long HighestLevelHop => _firstHop + Math.Max(_highestHop - (SmoothingHops / 2), 0);

    public void Begin(long firstHop)
    {
        this = default;
        _firstHop = firstHop;
        NextHop = firstHop;
    }

    /// <summary>Measures up to, and not including, <paramref name="endHop"/>, and adds each hop's smoothed level to the profile.</summary>
    public void Advance(PowerHistory history, long endHop, LevelProfile profile)
    {
        endHop = Math.Min(endHop, history.LastHop + 1);
        for (var hop = Math.Max(NextHop, history.OldestHop); hop < endHop; hop++)
        {
            profile.Add(history.LevelStepAt(hop));
            if (!history.IsBlind(hop))
            {
                Add(history.EnvelopeAt(hop), history[hop], (int)(hop - _firstHop));
            }
        }

        NextHop = Math.Max(NextHop, endHop);
    }

    /// <param name="heldLevel">
    /// The level of a steady hold, whose peak is a matter of chance; null times the rise and the fall against the peak.
    /// </param>
    public readonly Contraction Describe(SampleSpan span, double rateHz, PowerHistory history, float? heldLevel)
    {
        var seconds = span.Length / rateHz;
        var mean = _sum / Math.Max(_count, 1);
        var height = Math.Min(heldLevel ?? _peak, _peak);
        var fallHops = (heldLevel is null ? null : RecentFallHops(history, height)) ?? _lastLowHop - _lastHighHop;
        return new Contraction(span.Start, span.End)
        {
            PeakAmplitude = _peak,
            MeanAmplitude = mean,
            RmsAmplitude = Math.Sqrt(_sumOfSquares / Math.Max(_count, 1)),
            TimeToPeakSeconds = Math.Clamp(((_firstHop + _peakHop + 0.5) * HopSeconds) - (span.Start / rateHz), 0, seconds),
            RiseSeconds = (double)(_rise.FirstAt(HighShare * height) - _rise.FirstAt(LowShare * height)) / HopClock.HopsPerSecond,
            FallSeconds = (double)fallHops / HopClock.HopsPerSecond,
            Area = mean * seconds,
            Energy = _sumOfPowers * HopSeconds,
        };
    }

    /// <summary>Null if the fall began before the history does.</summary>
    private readonly long? RecentFallHops(PowerHistory history, float height)
    {
        long? lastLowHop = null;
        for (var hop = NextHop - 1; hop >= Math.Max(_firstHop, history.OldestHop); hop--)
        {
            var envelope = history.IsBlind(hop) ? 0 : history.EnvelopeAt(hop);
            lastLowHop ??= envelope >= LowShare * height ? hop : null;
            if (envelope >= HighShare * height)
            {
                return lastLowHop - hop;
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(float envelope, float power, int hop)
    {
        _count++;
        _sum += envelope;
        _sumOfSquares += (double)envelope * envelope;
        _sumOfPowers += power;
        if (envelope > _peak)
        {
            _peak = envelope;
            _peakHop = hop;
            _rise.Add(envelope, hop);
        }

        _smoothed += (envelope - _smoothed) / Math.Min(_count, SmoothingHops);
        if (_smoothed > HighestLevel)
        {
            HighestLevel = _smoothed;
            _highestHop = hop;
        }

        // The last visits come after the final peak, so the peak so far serves.
        _lastHighHop = envelope >= HighShare * _peak ? hop : _lastHighHop;
        _lastLowHop = envelope >= LowShare * _peak ? hop : _lastLowHop;
    }
}
