using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace EmgCluster.Storage.Samples;

/// <summary>
/// The bytes of a chunk, little-endian: for each channel in turn a byte that names its coding, then its samples.
/// Coding 1 is float32. Coding 2 is a float64 scale and int16 counts, used when that gives every sample back bit for bit.
/// </summary>
internal static class ChunkCodec
{
    private const byte Floats = 1, Counts = 2;

    /// <param name="rows">Channel after channel, each <paramref name="stride"/> long, of which the first <paramref name="count"/> are taken.</param>
    /// <param name="scales">For each channel the likely value of one converter count; empty where that is unknown.</param>
    public static byte[] Encode(ReadOnlySpan<float> rows, int channels, int stride, int count, ReadOnlySpan<double> scales)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(channels * (1 + sizeof(double) + (count * sizeof(float))));
        var length = 0;
        for (var channel = 0; channel < channels; channel++)
        {
            length += EncodeRow(rows.Slice(channel * stride, count), scales.IsEmpty ? 1 : scales[channel], buffer.AsSpan(length));
        }

        var data = buffer.AsSpan(0, length).ToArray();
        ArrayPool<byte>.Shared.Return(buffer);
        return data;
    }

    /// <summary>Writes one channel's <see cref="Chunk.Count"/> samples at the start of <paramref name="samples"/>.</summary>
    public static void Decode(Chunk chunk, int channel, Span<float> samples)
    {
        ReadOnlySpan<byte> row = chunk.Data;
        for (var skipped = 0; skipped < channel; skipped++)
        {
            row = row[RowLength(row[0], chunk.Count)..];
        }

        var body = row[1..RowLength(row[0], chunk.Count)];
        if (row[0] == Floats)
        {
            MemoryMarshal.Cast<byte, float>(body).CopyTo(samples);
            return;
        }

        var scale = BinaryPrimitives.ReadDoubleLittleEndian(body);
        var counts = MemoryMarshal.Cast<byte, short>(body[sizeof(double)..]);
        for (var i = 0; i < counts.Length; i++)
        {
            samples[i] = (float)(counts[i] * scale);
        }
    }

    /// <summary>The plain twin of <see cref="TryCount"/>.</summary>
    internal static bool TryCountScalar(ReadOnlySpan<float> samples, double scale, Span<short> counts)
    {
        for (var i = 0; i < samples.Length; i++)
        {
            counts[i] = (short)(int)MathF.Round(samples[i] * (float)(1 / scale));
            if (BitConverter.SingleToInt32Bits((float)(counts[i] * scale)) != BitConverter.SingleToInt32Bits(samples[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Finds the counts of <paramref name="scale"/> that give exactly these samples, if there are any.</summary>
    internal static bool TryCount(ReadOnlySpan<float> samples, double scale, Span<short> counts)
    {
        var (lanes, inverse, done) = (Vector<float>.Count, (float)(1 / scale), 0);
        for (; done + (2 * lanes) <= samples.Length; done += 2 * lanes)
        {
            var (low, high) = (new Vector<float>(samples[done..]), new Vector<float>(samples[(done + lanes)..]));
            var narrow = Vector.Narrow(Vector.ConvertToInt32(Vector.Round(low * inverse)), Vector.ConvertToInt32(Vector.Round(high * inverse)));
            Vector.Widen(narrow, out var lowCounts, out var highCounts);
            if (!Gives(lowCounts, scale, low) || !Gives(highCounts, scale, high))
            {
                return false;
            }

            narrow.CopyTo(counts[done..]);
        }

        return TryCountScalar(samples[done..], scale, counts[done..]);
    }

    private static bool Gives(Vector<int> counts, double scale, Vector<float> samples)
    {
        Vector.Widen(Vector.ConvertToSingle(counts), out var low, out var high);
        return Vector.AsVectorInt32(Vector.Narrow(low * scale, high * scale)) == Vector.AsVectorInt32(samples);
    }

    private static int EncodeRow(ReadOnlySpan<float> samples, double scale, Span<byte> row)
    {
        if (TryCount(samples, scale, MemoryMarshal.Cast<byte, short>(row[(1 + sizeof(double))..])))
        {
            row[0] = Counts;
            BinaryPrimitives.WriteDoubleLittleEndian(row[1..], scale);
        }
        else
        {
            row[0] = Floats;
            MemoryMarshal.AsBytes(samples).CopyTo(row[1..]);
        }

        return RowLength(row[0], samples.Length);
    }

    private static int RowLength(byte coding, int count) => coding switch
    {
        Floats => 1 + (count * sizeof(float)),
        Counts => 1 + sizeof(double) + (count * sizeof(short)),
        _ => throw new StorageException($"The sample log holds a chunk of unknown coding {coding}. It is damaged, or a newer EmgCluster wrote it."),
    };
}
