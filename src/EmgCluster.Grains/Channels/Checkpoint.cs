using System.Buffers.Binary;
using Orleans.Storage;

namespace EmgCluster.Grains.Channels;

/// <summary>A pipeline's whole state after <paramref name="Position"/> samples. With no bytes, there is no checkpoint.</summary>
internal sealed record Checkpoint(long Position, byte[] Pipeline)
{
    public const string StorageName = "checkpoints";

    public Checkpoint()
        : this(0, [])
    {
    }
}

/// <summary>
/// A version byte, the position as a little-endian int64, then the pipeline's own bytes, which carry their own version and checksum.
/// What cannot be read counts as no checkpoint, since the log can stand in for it.
/// </summary>
internal sealed class CheckpointSerializer : IGrainStorageSerializer
{
    private const byte Version = 1;
    private const int HeaderLength = 1 + sizeof(long);

    public BinaryData Serialize<T>(T? input)
    {
        var checkpoint = input as Checkpoint ?? throw new ArgumentException("This store holds only checkpoints.", nameof(input));
        var bytes = new byte[HeaderLength + checkpoint.Pipeline.Length];
        bytes[0] = Version;
        BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(1), checkpoint.Position);
        checkpoint.Pipeline.CopyTo(bytes, HeaderLength);
        return new BinaryData(bytes);
    }

    public T Deserialize<T>(BinaryData input)
    {
        var bytes = input.ToMemory().Span;
        return (T)(object)(bytes.Length > HeaderLength && bytes[0] == Version
            ? new Checkpoint(BinaryPrimitives.ReadInt64LittleEndian(bytes[1..]), bytes[HeaderLength..].ToArray())
            : new Checkpoint());
    }
}
