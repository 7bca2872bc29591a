namespace EmgCluster.Sessions.Ledger;

/// <summary>
/// A channel over <see cref="Seconds"/>: what a programme is scored on. Each value keeps the top 16 bits of its float after the sign,
/// which is within 0.2% in any unit.
/// </summary>
internal readonly record struct LevelPoint(uint Bits)
{
    public const int ReadingsEach = 5;
    public const double Seconds = ReadingsEach / (double)ReadingsPerSecond;

    private const int ReadingsPerSecond = 100;
    private const int DroppedBits = 15;

    /// <summary>The signal was lost or masked, or its electrode was off.</summary>
    public static LevelPoint Unknown { get; } = new(uint.MaxValue);

    public bool IsKnown => Bits != uint.MaxValue;

    /// <inheritdoc cref="Reading.SmoothedLevel"/>
    public float Level => BitConverter.UInt32BitsToSingle((Bits >> 16) << DroppedBits);

    /// <inheritdoc cref="Reading.Envelope"/>
    public float Envelope => BitConverter.UInt32BitsToSingle((Bits & ushort.MaxValue) << DroppedBits);

    /// <summary>The number, from 0, of the point that this reading completes; null for the readings between.</summary>
    public static long? IndexOf(in Reading reading, double rate)
    {
        var count = (long)((reading.Position * ReadingsPerSecond / rate) + 1e-6);
        return count > 0 && count % ReadingsEach == 0 ? (count / ReadingsEach) - 1 : null;
    }

    public static LevelPoint Of(in Reading reading) =>
        reading.Masked || reading.Quality is SignalQuality.Flat or SignalQuality.Hum
            ? Unknown
            : new((Pack(reading.SmoothedLevel) << 16) | Pack(reading.Envelope));

    private static uint Pack(float value) => (BitConverter.SingleToUInt32Bits(Math.Abs(value)) + (1 << (DroppedBits - 1))) >> DroppedBits;
}

/// <summary>An unbroken run of one channel's <see cref="LevelPoint"/>s.</summary>
/// <param name="Channel">Its place in the track.</param>
[GenerateSerializer, Immutable, Alias("emg.LevelRun")]
internal sealed record LevelRun(int Channel, long First, uint[] Points);

/// <summary>Gathers one channel's readings into runs.</summary>
internal sealed class LevelCollector(double rate)
{
    private readonly List<LevelRun> _runs = [];
    private readonly List<uint> _points = [];
    private long _first;

    public void Add(in Reading reading)
    {
        if (LevelPoint.IndexOf(reading, rate) is { } index)
        {
            Add(index, [LevelPoint.Of(reading).Bits]);
        }
    }

    public void Add(long first, ReadOnlySpan<uint> points)
    {
        // The last reading of a stream is a short one, and may complete no new point.
        if (first < _first + _points.Count)
        {
            return;
        }

        if (first > _first + _points.Count)
        {
            EndRun();
            _first = first;
        }

        _points.AddRange(points);
    }

    /// <summary>What has gathered since the last call, as the runs of this channel of its track.</summary>
    public LevelRun[] Take(int channel)
    {
        EndRun();
        var taken = _runs.ToArray();
        for (var i = 0; i < taken.Length && channel > 0; i++)
        {
            taken[i] = taken[i] with { Channel = channel };
        }

        _runs.Clear();
        return taken;
    }

    private void EndRun()
    {
        if (_points.Count > 0)
        {
            _runs.Add(new LevelRun(0, _first, [.. _points]));
            _first += _points.Count;
            _points.Clear();
        }
    }
}
