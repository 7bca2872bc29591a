using System.Runtime.InteropServices;
using EmgCluster.Protocol;
using EmgCluster.Storage.Samples;

namespace EmgCluster.Grains.Devices;

/// <summary>An unbroken run of samples on its way to becoming a chunk. One buffer, a row for each channel, serves run after run.</summary>
internal sealed class SampleStage(int channels, long position)
{
    /// <summary>A buffer that grew past this for a backlog is let go.</summary>
    private const int KeptBytes = 256 << 10;

    private readonly ChunkEncoder _encoder = new(channels);
    private byte[] _rows = [];
    private int _stride;
    private ReadOnlyMemory<double> _scales;

    /// <summary>Where in the track the run starts.</summary>
    public long Position { get; private set; } = position;

    public int Count { get; private set; }

    public long End => Position + Count;

    private Span<float> Floats => MemoryMarshal.Cast<byte, float>(_rows.AsSpan());

    /// <summary>Adds <paramref name="count"/> of the frame's samples, after the first <paramref name="skip"/>.</summary>
    public void Append(Frame frame, int skip, int count)
    {
        Reserve(Count + count);
        for (var channel = 0; channel < channels; channel++)
        {
            frame.Row(channel).Span.Slice(skip, count).CopyTo(Floats[((channel * _stride) + Count)..]);
        }

        Count += count;
        _scales = frame.Scales;
    }

    /// <summary>One channel's samples from a position in the track on.</summary>
    public ReadOnlyMemory<byte> Row(int channel, long from) =>
        _rows.AsMemory(((channel * _stride) + (int)(from - Position)) * sizeof(float), (int)(End - from) * sizeof(float));

    /// <summary>Drops the samples from a position in the track on. A call that timed out may yet read them, to no effect.</summary>
    public void Truncate(long from) => Count = (int)(from - Position);

    /// <summary>
    /// Makes a chunk of the samples before <paramref name="end"/>, or null if there are none. The rest start the next run, at
    /// <paramref name="next"/>.
    /// </summary>
    public Chunk? Cut(long end, long next)
    {
        var count = (int)(end - Position);
        var chunk = count == 0 ? null : new Chunk(Position, count, _encoder.Encode(Floats, _stride, count, _scales.Span));
        for (var channel = 0; channel < channels && count < Count; channel++)
        {
            Row(channel, end).CopyTo(_rows.AsMemory(channel * _stride * sizeof(float)));
        }

        Position = next;
        Count -= count;
        if (Count == 0 && _rows.Length > KeptBytes)
        {
            _rows = [];
            _stride = 0;
        }

        return chunk;
    }

    private void Reserve(int count)
    {
        if (count <= _stride)
        {
            return;
        }

        var stride = Math.Max(count, _stride * 3 / 2);
        var rows = GC.AllocateUninitializedArray<byte>(channels * stride * sizeof(float));
        for (var channel = 0; channel < channels; channel++)
        {
            Row(channel, Position).CopyTo(rows.AsMemory(channel * stride * sizeof(float)));
        }

        _rows = rows;
        _stride = stride;
    }
}
