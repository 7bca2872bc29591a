using EmgCluster.Server.Live;
using EmgCluster.Storage.Access;
using Microsoft.Extensions.Logging;

namespace EmgCluster.Server.Hosting;

/// <summary>What every open screen must know of the whole cluster, whichever silo it is connected to.</summary>
internal sealed class ScreenNotices(
    SiloHealth health,
    Witnesses witnesses,
    ErasureCount erasures,
    LiveHub hub,
    ILogger<ScreenNotices> logger) : Chore(TimeSpan.FromSeconds(1), logger)
{
    private Task _counting = Task.CompletedTask;
    private volatile string? _elsewhere;
    private long _erasures;

    /// <summary>Why samples are not being stored, on this silo or another; null if they are.</summary>
    public string? Trouble => health.Trouble ?? _elsewhere;

    /// <inheritdoc cref="ErasureCount"/>
    public long Erasures => Volatile.Read(ref _erasures);

    protected override async Task Round(CancellationToken stop)
    {
        // The count is not waited for: the other silos' troubles matter most when the database hangs.
        if (_counting.IsCompleted)
        {
            _counting = Count();
            _counting.Ignore();
        }

        _elsewhere = hub.HasListeners
            ? (await witnesses.Ask(other => other.GetTrouble())).Find(other => other.Answer is not null).Answer
            : null;
    }

    private async Task Count() => Volatile.Write(ref _erasures, await erasures.ReadAsync());
}
