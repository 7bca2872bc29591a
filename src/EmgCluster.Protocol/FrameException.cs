namespace EmgCluster.Protocol;

/// <summary>A frame that breaks the protocol. The message is fit to show.</summary>
/// <param name="reason">One of <see cref="FrameReasons"/>.</param>
public sealed class FrameException(string reason, string message) : Exception(message)
{
    /// <summary>One of <see cref="FrameReasons"/>.</summary>
    public string Reason { get; } = reason;

    /// <summary>The frame's stream, if decoding got that far.</summary>
    public string? Stream { get; internal set; }

    /// <summary>What to tell the sender. It is fatal when the stream is known and no later frame of it could be taken either.</summary>
    public FrameError ToError() =>
        new(
            Stream,
            Reason,
            Message,
            Fatal: Stream is not null && Reason is FrameReasons.BadRate or FrameReasons.BadChannels or FrameReasons.TooManyChannels);

    internal static FrameException Malformed(string message) => new(FrameReasons.Malformed, message);
}
