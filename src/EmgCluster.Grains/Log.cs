using Microsoft.Extensions.Logging;

namespace EmgCluster.Grains;

/// <summary>What the grains log. It names sessions and tracks by id, and never a person, a bed or a note.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Session {Session} opened")]
    public static partial void SessionOpened(this ILogger logger, string session);

    [LoggerMessage(LogLevel.Information, "Session {Session} closed")]
    public static partial void SessionClosed(this ILogger logger, string session);

    [LoggerMessage(
        LogLevel.Warning,
        "The checkpoint of channel {Channel} cannot be used, so its samples are analysed again from the start: {Reason}")]
    public static partial void CheckpointUnusable(this ILogger logger, string channel, string reason);

    [LoggerMessage(
        LogLevel.Warning,
        "Checkpoints cannot be read, written or removed. No result is lost, but a failover takes longer: {Reason}")]
    public static partial void CheckpointsFail(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Debug, "Some news did not reach a stream")]
    public static partial void StreamFailed(this ILogger logger, Exception cause);
}
