using EmgCluster.Server.Hosting;
using EmgCluster.Server.Review;
using EmgCluster.Storage.Samples;
using Microsoft.Extensions.Logging;

namespace EmgCluster.Server.Sessions;

/// <summary>
/// Removes the raw samples of sessions that closed long enough ago. Their results stay.
/// It also removes the files of uploads whose server was killed.
/// </summary>
internal sealed class Retention(ServerOptions options, SampleLog log, TimeProvider clock, ILogger<Retention> logger)
    : Chore(PeriodFor(options.KeepSamples), logger)
{
    private readonly ILogger _logger = logger;

    /// <summary>How often to look: a tenth of the time that samples are kept, from a second to ten minutes.</summary>
    public static TimeSpan PeriodFor(TimeSpan? kept) =>
        TimeSpan.FromSeconds(Math.Clamp(kept?.TotalSeconds / 10 ?? double.MaxValue, 1, 600));

    protected override async Task Round(CancellationToken stop)
    {
        UploadFile.RemoveAbandoned();
        if (options.KeepSamples is { } kept && await log.RemoveClosedBeforeAsync(clock.GetUtcNow() - kept, stop) is > 0 and var tracks)
        {
            _logger.SamplesRemoved(tracks);
        }
    }
}
