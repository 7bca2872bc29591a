using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace EmgCluster.Storage.Samples;

/// <summary>
/// The bytes of a chunk, little-endian: for each channel in turn a byte that names its coding, then its samples.
/// All codings are lossless.
/// </summary>
internal static class ChunkCodec
{
    /// <summary>A float32 for each sample.</summary>
    private const byte Floats = 1;

    /// <summary>A float64 step, and an int16 count for each sample. Only release 0.1.0 writes it.</summary>
    private const byte ShortCounts = 2;

    /// <summary>An int32 length, and that many bytes of <see cref="CountCoding"/>.</summary>
    private const byte CodedCounts = 3;

    /// <summary>One float32, which every sample is.</summary>
    private const byte Constant = 4;

    private const int CodedHeaderBytes = 1 + sizeof(int);
    private const string Damaged = "The sample log holds a chunk that is damaged. Restore a backup.";

    /// <summary>
    /// Writes one chunk with no knowledge of earlier ones. A track's chunks cost less through one <see cref="ChunkEncoder"/>.
    /// </summary>
    public static byte[] Encode(ReadOnlySpan<float> rows, int channels, int stride, int count, ReadOnlySpan<double> scales) =>
        new ChunkEncoder(channels).Encode(rows, stride, count, scales);

    /// <summary>Writes one channel's <see cref="Chunk.Count"/> samples at the start of <paramref name="samples"/>.</summary>
    /// <exception cref="StorageException">The chunk is cut short, or has a coding that this release does not know.</exception>
    public static void Decode(Chunk chunk, int channel, Span<float> samples)
    {
        try
        {
            ReadOnlySpan<byte> row = chunk.Data;
            for (var skipped = 0; skipped < channel; skipped++)
            {
                row = row[RowBytes(row, chunk.Count)..];
            }

            DecodeRow(row[..RowBytes(row, chunk.Count)], samples[..chunk.Count]);
        }
        catch (InvalidDataException damage)
        {
            throw new StorageException(Damaged, damage);
        }
    }

    /// <summary>One chunk with the samples of neighbouring ones, from a position within the first on.</summary>
    public static Chunk Join(IReadOnlyList<Chunk> run, long from, ChunkEncoder? encoder = null)
    {
        var channels = ChannelsOf(run[0]);
        var stride = (int)(run[^1].End - run[0].Position);
        var rows = ArrayPool<float>.Shared.Rent(channels * stride);
        foreach (var chunk in run)
        {
            for (var channel = 0; channel < channels; channel++)
            {
                Decode(chunk, channel, rows.AsSpan((channel * stride) + (int)(chunk.Position - run[0].Position)));
            }
        }

        var skipped = (int)(from - run[0].Position);
        var data = (encoder ?? new ChunkEncoder(channels)).Encode(rows.AsSpan(skipped), stride, stride - skipped, []);
        ArrayPool<float>.Shared.Return(rows);
        return new Chunk(from, stride - skipped, data);
    }

    public static int FloatRowBytes(int count) => 1 + (count * sizeof(float));

    /// <summary>The room that <see cref="WriteCounts"/> needs, which is more than <see cref="WriteFloats"/> does.</summary>
    public static int RoomForCounts(int count) => CodedHeaderBytes + CountCoding.MostBytes(count);

    public static int WriteFloats(ReadOnlySpan<float> samples, Span<byte> row)
    {
        row[0] = Floats;
        MemoryMarshal.AsBytes(samples).CopyTo(row[1..]);
        return FloatRowBytes(samples.Length);
    }

    /// <summary>Returns the number of bytes written, or 0 if the samples differ.</summary>
    public static int TryWriteConstant(ReadOnlySpan<float> samples, Span<byte> row)
    {
        var bits = MemoryMarshal.Cast<float, int>(samples);
        if (bits.ContainsAnyExcept(bits[0]))
        {
            return 0;
        }

        row[0] = Constant;
        BinaryPrimitives.WriteInt32LittleEndian(row[1..], bits[0]);
        return FloatRowBytes(1);
    }

    public static int WriteCounts(ConverterScale scale, Span<int> counts, Span<int> corrections, Span<byte> row)
    {
        var length = CountCoding.Write(scale, counts, corrections, row[CodedHeaderBytes..]);
        row[0] = CodedCounts;
        BinaryPrimitives.WriteInt32LittleEndian(row[1..], length);
        return CodedHeaderBytes + length;
    }

    private static int ChannelsOf(Chunk chunk)
    {
        var channels = 0;
        for (ReadOnlySpan<byte> rest = chunk.Data; !rest.IsEmpty; rest = rest[RowBytes(rest, chunk.Count)..])
        {
            channels++;
        }

        return channels;
    }

    private static void DecodeRow(ReadOnlySpan<byte> row, Span<float> samples)
    {
        switch (row[0])
        {
            case Floats:
                MemoryMarshal.Cast<byte, float>(row[1..]).CopyTo(samples);
                break;
            case CodedCounts:
                CountCoding.Read(row[CodedHeaderBytes..], samples);
                break;
            case Constant:
                MemoryMarshal.Cast<float, int>(samples).Fill(BinaryPrimitives.ReadInt32LittleEndian(row[1..]));
                break;
            case ShortCounts:
                var step = BinaryPrimitives.ReadDoubleLittleEndian(row[1..]);
                var counts = MemoryMarshal.Cast<byte, short>(row[(1 + sizeof(double))..]);
                for (var i = 0; i < counts.Length; i++)
                {
                    samples[i] = (float)(counts[i] * step);
                }

                break;
        }
    }

    /// <summary>The length of the row at the start of <paramref name="bytes"/>.</summary>
    private static int RowBytes(ReadOnlySpan<byte> bytes, int count)
    {
        // No row is shorter than a constant one, which is as long as a coded one's header.
        var length = bytes.Length < CodedHeaderBytes ? long.MaxValue : bytes[0] switch
        {
            Floats => FloatRowBytes(count),
            ShortCounts => 1 + sizeof(double) + (count * sizeof(short)),
            CodedCounts => CodedHeaderBytes + (long)BinaryPrimitives.ReadUInt32LittleEndian(bytes[1..]),
            Constant => FloatRowBytes(1),
            var coding => throw new StorageException(
                $"The sample log holds a chunk of unknown coding {coding}. It is damaged, or a newer EmgCluster wrote it."),
        };
        return length <= bytes.Length ? (int)length : throw new StorageException(Damaged);
    }
}
