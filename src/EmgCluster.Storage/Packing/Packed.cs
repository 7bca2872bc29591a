using System.Buffers;
using System.IO.Compression;

namespace EmgCluster.Storage.Packing;

/// <summary>Bytes that are stored compressed: a byte that names the format, which is 1, and then Brotli.</summary>
internal static class Packed
{
    public const byte Format = 1;

    public const string Unreadable =
        "The database holds results that cannot be unpacked. They are damaged, or a newer EmgCluster wrote them.";

    /// <summary>On reports and events, higher levels save under a tenth more and take several times as long.</summary>
    public const int Quality = 5;
    private const int WindowBits = 20;

    public static byte[] Of(ReadOnlySpan<byte> bytes)
    {
        var packed = new byte[1 + BrotliEncoder.GetMaxCompressedLength(bytes.Length)];
        packed[0] = Format;
        return BrotliEncoder.TryCompress(bytes, packed.AsSpan(1), out var length, Quality, WindowBits)
            ? packed[..(1 + length)]
            : throw new InvalidOperationException("Brotli needed more room than it had asked for.");
    }

    /// <exception cref="StorageException">The bytes are damaged, or in a newer format.</exception>
    public static byte[] Bytes(byte[] packed)
    {
        if (packed is not [Format, ..])
        {
            throw new StorageException(Unreadable);
        }

        using var decoder = new BrotliDecoder();
        var bytes = new byte[8 * packed.Length];
        var read = 1;
        var length = 0;
        while (true)
        {
            var status = decoder.Decompress(packed.AsSpan(read), bytes.AsSpan(length), out var consumed, out var written);
            read += consumed;
            length += written;
            switch (status)
            {
                case OperationStatus.Done:
                    return bytes[..length];
                case OperationStatus.DestinationTooSmall:
                    Array.Resize(ref bytes, 2 * bytes.Length);
                    break;
                default:
                    throw new StorageException(Unreadable);
            }
        }
    }
}
