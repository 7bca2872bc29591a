using System.Buffers.Binary;
using System.IO.Hashing;

namespace EmgCluster.Gateway.Spooling;

/// <summary>One entry of a <see cref="Segment"/>. docs/gateway.md gives the bytes.</summary>
/// <param name="Count">The samples in each channel, or <see cref="EndMark"/> or <see cref="DescriptionMark"/>.</param>
/// <param name="Acknowledged">How far the stream was acknowledged when this was written.</param>
/// <param name="Offset">Where the body starts in the file.</param>
/// <param name="Length">The bytes of the body.</param>
internal readonly record struct SpoolRecord(long First, int Count, long Acknowledged, int Offset, int Length)
{
    public const int HeaderBytes = 28;
    public const int EndMark = 0;
    public const int DescriptionMark = -1;

    public long Next => First + Math.Max(Count, 0);

    /// <summary>Fills in the header of <paramref name="record"/>, whose body is already in place behind it.</summary>
    public static void Seal(Span<byte> record, long first, int count, long acknowledged)
    {
        BinaryPrimitives.WriteInt32LittleEndian(record[4..], record.Length - HeaderBytes);
        BinaryPrimitives.WriteInt64LittleEndian(record[8..], first);
        BinaryPrimitives.WriteInt32LittleEndian(record[16..], count);
        BinaryPrimitives.WriteInt64LittleEndian(record[20..], acknowledged);
        BinaryPrimitives.WriteUInt32LittleEndian(record, Crc32.HashToUInt32(record[4..]));
    }

    /// <summary>The record at <paramref name="offset"/> of a file, or null if it is cut short or fails its checksum.</summary>
    public static SpoolRecord? Parse(ReadOnlySpan<byte> file, int offset)
    {
        var rest = file[offset..];
        var length = rest.Length < HeaderBytes ? -1 : BinaryPrimitives.ReadInt32LittleEndian(rest[4..]);
        var isIntact = length >= 0
            && length <= rest.Length - HeaderBytes
            && BinaryPrimitives.ReadUInt32LittleEndian(rest) == Crc32.HashToUInt32(rest[4..(HeaderBytes + length)]);
        return isIntact ? FromHeader(rest, offset) : null;
    }

    public static SpoolRecord FromHeader(ReadOnlySpan<byte> header, int offset) => new(
        BinaryPrimitives.ReadInt64LittleEndian(header[8..]),
        BinaryPrimitives.ReadInt32LittleEndian(header[16..]),
        BinaryPrimitives.ReadInt64LittleEndian(header[20..]),
        offset + HeaderBytes,
        BinaryPrimitives.ReadInt32LittleEndian(header[4..]));
}
