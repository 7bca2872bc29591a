using EmgCluster.Server.Mqtt.Bridging;
using Microsoft.Extensions.Logging;

namespace EmgCluster.Server;

/// <summary>What the server logs. It never names a person, a bed or a note.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Warning, "Frames cannot be taken just now, and wait with their senders: {Reason}")]
    public static partial void IngestStalled(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Error, "Some frames failed again and again, and were given up unacknowledged")]
    public static partial void FramesGivenUp(this ILogger logger, Exception cause);

    [LoggerMessage(LogLevel.Warning, "Nothing is acknowledged for now, and samples wait with their gateways. {Fault}")]
    public static partial void DatabaseDown(this ILogger logger, string fault);

    [LoggerMessage(LogLevel.Information, "The database can be used again")]
    public static partial void DatabaseUp(this ILogger logger);

    [LoggerMessage(LogLevel.Information, "Taking frames from {Broker}")]
    public static partial void BridgeUp(this ILogger logger, BridgeOptions broker);

    [LoggerMessage(LogLevel.Warning, "No frames come from {Broker}, which is tried again and again: {Reason}")]
    public static partial void BridgeDown(this ILogger logger, BridgeOptions broker, string reason);

    [LoggerMessage(LogLevel.Debug, "{Chore} failed, and is tried again later")]
    public static partial void ChoreFailed(this ILogger logger, string chore, Exception cause);

    [LoggerMessage(LogLevel.Information, "The raw samples of {Tracks} tracks were past their time, and were removed")]
    public static partial void SamplesRemoved(this ILogger logger, int tracks);

    [LoggerMessage(LogLevel.Warning, "A sign-in through OpenID Connect failed: {Reason}")]
    public static partial void OidcFailed(this ILogger logger, string? reason);

    [LoggerMessage(LogLevel.Warning, "This silo cannot go on: {Reason}")]
    public static partial void SiloFailed(this ILogger logger, string? reason, Exception? cause);
}
