using System.Numerics;
using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Pipeline;

/// <summary>
/// The last quarter of a second or so of conditioned signal. It is a ring in which each <see cref="HopRun"/> lies in one piece:
/// a run that would not fit begins the next lap.
/// </summary>
internal sealed class SignalBuffer
{
    private readonly float[] _samples;
    private int _end;

    /// <summary>Where in the lap before this one lies the sample that this lap has first.</summary>
    private int _lapOrigin;

    public SignalBuffer(HopClock clock)
    {
        Length = (int)BitOperations.RoundUpToPowerOf2((uint)(clock.RateHz / 4 / Math.Sqrt(2)));

        // A lap may end a run short of the ring's end, and the next run is written before any of the samples kept may go.
        var runRoom = (HopRun.MostHops * clock.HopCapacity) + Hop.Overrun;
        _samples = new float[Hop.History + Length + (2 * runRoom)];
        _end = Length;
    }

    /// <summary>How many samples are kept: the power of two that is nearest to a quarter of a second.</summary>
    public int Length { get; }

    /// <summary>The index after the last sample.</summary>
    public long End { get; private set; }

    /// <summary>
    /// Makes room for a run's samples, and returns it as <see cref="Hop.Padded"/> lays a hop out. <see cref="Append"/> then takes them in.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Reserve(int count)
    {
        if (_end + count + Hop.Overrun > _samples.Length)
        {
            BeginLap();
        }

        return _samples.AsSpan(_end - Hop.History, Hop.History + count + Hop.Overrun);
    }

    /// <summary>Takes in the next hop of those that were reserved, and returns it as <see cref="Hop.Padded"/> lays it out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Append(long start, int count)
    {
        var padded = _samples.AsSpan(_end - Hop.History, Hop.History + count + Hop.Overrun);
        _end += count;
        End = start + count;
        return padded;
    }

    /// <summary>As many samples as <paramref name="spare"/> has room for. They are copied there if they lie in two laps.</summary>
    public ReadOnlySpan<float> From(long first, Span<float> spare)
    {
        var start = _end - (int)(End - first);
        if (start >= 0)
        {
            return _samples.AsSpan(start, spare.Length);
        }

        var earlier = Math.Min(-start, spare.Length);
        _samples.AsSpan(_lapOrigin + start, earlier).CopyTo(spare);
        _samples.AsSpan(0, spare.Length - earlier).CopyTo(spare[earlier..]);
        return spare;
    }

    public void Prefetch(int samples) => CacheLines.Prefetch(_samples[_end - Hop.History], Hop.History + samples);

    public void Save(StateWriter writer)
    {
        writer.Write(End);
        writer.WriteSpan(From(End - Length, stackalloc float[Length]));
    }

    public void Restore(StateReader reader)
    {
        End = reader.Read<long>();
        _end = Length;
        reader.ReadSpan(_samples.AsSpan(0, Length));
    }

    private void BeginLap()
    {
        _lapOrigin = _end - Hop.History;
        _samples.AsSpan(_lapOrigin, Hop.History).CopyTo(_samples);
        _end = Hop.History;
    }
}
