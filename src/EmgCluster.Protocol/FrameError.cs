using System.Text.Json;

namespace EmgCluster.Protocol;

/// <summary>Why a frame was refused: the payload of a device's error topic.</summary>
/// <param name="Stream">The frame's stream, if it could be read.</param>
/// <param name="Reason">A code such as those of <see cref="FrameReasons"/>.</param>
/// <param name="Message">The cause and the cure, for a person.</param>
/// <param name="Fatal">Sending again cannot help. With no stream named, that holds for all of the device's streams.</param>
public sealed record FrameError(string? Stream, string Reason, string Message, bool Fatal = false)
{
    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, ProtocolJson.Default.FrameError);

    /// <summary>Null if <paramref name="json"/> is not an error.</summary>
    public static FrameError? FromJson(ReadOnlySpan<byte> json) =>
        ProtocolJson.Read(json, ProtocolJson.Default.FrameError) is { Reason: not null, Message: not null } error ? error : null;
}
