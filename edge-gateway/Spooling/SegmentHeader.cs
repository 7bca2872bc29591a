using System.Buffers.Binary;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Spooling;

/// <summary>The start of each spool file. It describes the stream, so that no file needs another to be read.</summary>
/// <param name="Description">A frame with no samples.</param>
/// <param name="Origin">The fingerprint of a source that can be read again, or 0.</param>
/// <param name="First">No sample of the file lies before this index.</param>
internal sealed record SegmentHeader(Frame Description, UInt128 Origin, long First, long Acknowledged)
{
    /// <summary>The magic and the version, after which the records start.</summary>
    public const int PreambleBytes = 12;

    private const int Version = 1;
    private const int OriginBytes = 16;

    private static ReadOnlySpan<byte> Magic => "EMGSPOOL"u8;

    public byte[] ToBytes()
    {
        byte[] bytes = [.. Magic, .. new byte[sizeof(int) + SpoolRecord.HeaderBytes + OriginBytes], .. FrameCodec.Encode(Description)];
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(Magic.Length), Version);
        BinaryPrimitives.WriteUInt128LittleEndian(bytes.AsSpan(PreambleBytes + SpoolRecord.HeaderBytes), Origin);
        SpoolRecord.Seal(bytes.AsSpan(PreambleBytes), First, SpoolRecord.DescriptionMark, Acknowledged);
        return bytes;
    }

    /// <summary>Null if the header is damaged.</summary>
    /// <exception cref="GatewayException">A newer release wrote the file.</exception>
    public static SegmentHeader? Read(string path)
    {
        using var file = File.OpenHandle(path);
        var bytes = new byte[PreambleBytes + SpoolRecord.HeaderBytes];
        if (RandomAccess.Read(file, bytes, 0) < PreambleBytes || !bytes.AsSpan().StartsWith(Magic))
        {
            return null;
        }

        if (BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(Magic.Length)) is > Version and var version)
        {
            throw GatewayException.BadInput(
                $"{path} is in version {version} of the spool format, and this gateway reads up to {Version}. "
                + "Run the newer gateway, or give another --spool.");
        }

        var length = Math.Clamp(SpoolRecord.FromHeader(bytes.AsSpan(PreambleBytes), PreambleBytes).Length, 0, Limits.MaxFrameBytes);
        bytes = new byte[bytes.Length + length];
        var read = bytes.AsSpan(0, RandomAccess.Read(file, bytes, 0));
        if (SpoolRecord.Parse(read, PreambleBytes) is not { Count: SpoolRecord.DescriptionMark, Length: > OriginBytes } record)
        {
            return null;
        }

        var body = read.Slice(record.Offset, record.Length);
        return new SegmentHeader(
            FrameCodec.Decode(body[OriginBytes..]),
            BinaryPrimitives.ReadUInt128LittleEndian(body),
            record.First,
            record.Acknowledged);
    }
}
