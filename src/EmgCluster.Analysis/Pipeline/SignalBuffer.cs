using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmgCluster.Analysis.Pipeline;

/// <summary>The last quarter of a second or so of conditioned signal, in one piece.</summary>
internal sealed class SignalBuffer
{
    private readonly float[] _samples;
    private readonly int _room;
    private int _end;

    public SignalBuffer(HopClock clock)
    {
        Length = (int)BitOperations.RoundUpToPowerOf2((uint)(clock.RateHz / 4 / Math.Sqrt(2)));
        _room = clock.HopCapacity + Hop.Overrun;
        _samples = new float[(2 * Length) + _room];
        _end = Length;
    }

    /// <summary>The power of two that is nearest to a quarter of a second.</summary>
    public int Length { get; }

    /// <summary>The index after the last sample.</summary>
    public long End { get; private set; }

    /// <summary>The last <see cref="Length"/> samples.</summary>
    public ReadOnlySpan<float> Recent => _samples.AsSpan(_end - Length, Length);

    /// <summary>Makes room for a hop, and returns it as <see cref="Hop.Padded"/> lays it out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Append(long start, int count)
    {
        if (_end + _room > _samples.Length)
        {
            Recent.CopyTo(_samples);
            _end = Length;
        }

        _end += count;
        End = start + count;
        return Last(count);
    }

    /// <summary>The last <paramref name="count"/> samples, as <see cref="Hop.Padded"/> lays them out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Last(int count) => _samples.AsSpan(_end - count - Hop.History, Hop.History + count + Hop.Overrun);

    public void Save(StateWriter writer)
    {
        writer.Write(End);
        writer.WriteSpan(Recent);
    }

    public void Restore(StateReader reader)
    {
        End = reader.Read<long>();
        reader.ReadSpan(_samples.AsSpan(_end - Length, Length));
    }
}
