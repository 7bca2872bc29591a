using System.Collections.Concurrent;
using EmgCluster.Grains.Sessions;
using EmgCluster.Server.Hosting;
using EmgCluster.Server.Live;
using EmgCluster.Storage.Sessions;
using Microsoft.Extensions.Logging;

namespace EmgCluster.Server.Sessions;

/// <summary>Visits every open session. It takes them from the database, so one whose gateway has vanished closes even after a restart.</summary>
internal sealed class Sweeper(SessionStore sessions, SessionCloser closer, IGrainFactory grains, Peers peers, ILogger<Sweeper> logger) : Chore(Period, logger)
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<string, bool> _visiting = new();

    protected override async Task Round(CancellationToken stop)
    {
        // A visit is not waited for, so that one session on a dying silo holds up no other.
        foreach (var id in await sessions.UnclosedAsync())
        {
            if (peers.IsOurs(id) && _visiting.TryAdd(id, true))
            {
                Visit(id).Ignore();
            }
        }
    }

    private async Task Visit(string id)
    {
        try
        {
            if (await grains.GetGrain<ISessionControl>(id).Sweep() is { } reason)
            {
                await closer.Close(id, reason);
            }
        }
        finally
        {
            _visiting.TryRemove(id, out _);
        }
    }
}
