using EmgCluster.Gateway.Playing;

namespace EmgCluster.Cli.Bench.Ward;

/// <summary>
/// How long each measured frame waited for something, counted from when it was due and not from when it was sent.
/// So a generator that falls behind, or an answer that covers many frames, makes the figures worse and never better.
/// </summary>
internal sealed class Delays(int beds, DateTimeOffset measuredFrom, TimeSpan measured)
{
    /// <summary>The run is also reported in this many parts, to show any drift or stall.</summary>
    public const int Parts = 10;

    /// <summary>Each bucket is this much wider than the last, and a percentile is its bucket's upper edge.</summary>
    private const double Growth = 1.01;

    private const double FirstEdgeMs = 0.1;
    private const int Buckets = 2000;

    private readonly Lock _lock = new();
    private readonly long[] _reached = new long[beds];
    private readonly long[][] _parts = [.. Enumerable.Range(0, Parts).Select(_ => new long[Buckets])];

    /// <summary>Notes that all of a bed's samples before <paramref name="next"/> have now been answered.</summary>
    public void Reach(int bed, Playback playback, long next)
    {
        var now = DateTimeOffset.UtcNow;
        lock (_lock)
        {
            for (; _reached[bed] < next; _reached[bed] += playback.FrameLength)
            {
                if (playback.DueAt(_reached[bed]) is var due && due >= measuredFrom)
                {
                    var part = Math.Min(Parts - 1, (int)(Parts * ((due - measuredFrom) / measured)));
                    var bucket = Math.Ceiling(Math.Log(Math.Max(1, (now - due).TotalMilliseconds / FirstEdgeMs), Growth));
                    _parts[part][Math.Min(Buckets - 1, (int)bucket)]++;
                }
            }
        }
    }

    /// <summary>The delay that this share of the frames stayed within.</summary>
    public double Milliseconds(double share)
    {
        lock (_lock)
        {
            return Percentile([.. Enumerable.Range(0, Buckets).Select(bucket => _parts.Sum(part => part[bucket]))], share);
        }
    }

    /// <summary>The same for each part of the run.</summary>
    public double[] MillisecondsOverTime(double share)
    {
        lock (_lock)
        {
            return Array.ConvertAll(_parts, part => Percentile(part, share));
        }
    }

    private static double Percentile(long[] buckets, double share)
    {
        var bucket = 0;
        for (var left = (long)Math.Ceiling(share * buckets.Sum()); left > buckets[bucket]; bucket++)
        {
            left -= buckets[bucket];
        }

        return Math.Round(FirstEdgeMs * Math.Pow(Growth, bucket), 1);
    }
}
