using System.Runtime.CompilerServices;

namespace EmgCluster.Analysis.Pipeline;

/// <summary>Cuts a stream into hops of 10 ms by sample index alone. Hops are counted from 0.</summary>
internal readonly struct HopClock(double rateHz)
{
    public const int HopsPerSecond = 100;

    /// <summary>Below this hop, its number times any rate is exact in a double.</summary>
    private const long ExactHops = 1L << 36;

    /// <summary>Every hop has <see cref="LongestHop"/> samples.</summary>
    private readonly bool _isEven = rateHz % HopsPerSecond == 0;

    public double RateHz { get; } = rateHz;

    /// <summary>Every hop has this many samples, or one fewer.</summary>
    public int LongestHop { get; } = (int)Math.Ceiling(rateHz / HopsPerSecond);

    /// <summary>Room for any hop, one that rounding has lengthened included.</summary>
    public int HopCapacity => LongestHop + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long StartOf(long hop) =>
        _isEven && hop < ExactHops ? hop * LongestHop : double.ConvertToIntegerNative<long>(Math.Ceiling(hop * RateHz / HopsPerSecond));

    public long HopOf(long sample)
    {
        var hop = (long)(sample * (double)HopsPerSecond / RateHz);
        return StartOf(hop + 1) <= sample ? hop + 1 : StartOf(hop) > sample ? hop - 1 : hop;
    }

    public long Samples(double seconds) => (long)Math.Round(seconds * RateHz);
}
