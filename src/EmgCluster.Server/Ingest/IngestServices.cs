using EmgCluster.Grains;
using EmgCluster.Grains.Devices;
using EmgCluster.Server.Limiting;
using EmgCluster.Storage.Databases;
using Microsoft.Extensions.Logging;

namespace EmgCluster.Server.Ingest;

/// <summary>What the inboxes share.</summary>
internal sealed record IngestServices(
    IGrainFactory Grains, SiloAddress Silo, RefusalLog Refusals, Database Database, Telemetry Telemetry, TimeProvider Clock, ILogger Logger)
{
    private static readonly TimeSpan WarningInterval = TimeSpan.FromSeconds(10);

    private long _warnedAt;

    /// <summary>The silo is stopping, and no call is to be tried again.</summary>
    public bool Stopped { get; set; }

    public void CountRefusal(string reason)
    {
        Telemetry.RefusedFrames.Add(1, new KeyValuePair<string, object?>("reason", reason));
        if (LimitReasons.FlagOf(reason) is { } flag)
        {
            Refusals.Count(flag);
        }
    }

    /// <summary>Logs a stall now and then, however many devices meet it.</summary>
    public void Warn(Exception cause)
    {
        var last = Volatile.Read(ref _warnedAt);
        if ((last == 0 || Clock.GetElapsedTime(last) > WarningInterval)
            && Interlocked.CompareExchange(ref _warnedAt, Clock.GetTimestamp(), last) == last)
        {
            Logger.IngestStalled(Database.Fault ?? Database.Refusal ?? cause.GetType().Name);
        }
    }
}
