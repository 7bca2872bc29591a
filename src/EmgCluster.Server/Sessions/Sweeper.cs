using System.Collections.Concurrent;
using System.Diagnostics;
using EmgCluster.Grains.Devices;
using EmgCluster.Grains.Sessions;
using EmgCluster.Server.Hosting;
using EmgCluster.Server.Live;
using EmgCluster.Storage.Sessions;
using Microsoft.Extensions.Logging;

namespace EmgCluster.Server.Sessions;

/// <summary>
/// Visits every open session. It takes them from the database, so one whose gateway has vanished closes even after a restart.
/// </summary>
internal sealed class Sweeper(
    SessionStore sessions,
    TrackStore tracks,
    SessionCloser closer,
    SessionRemover remover,
    IGrainFactory grains,
    Peers peers,
    ILogger<Sweeper> logger) : Chore(Period, logger)
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    /// <summary>Each visit sends a status to the ward. All at once, they would hold up its live values.</summary>
    private static readonly TimeSpan Spread = 0.75 * Period;

    /// <summary>Visits that are due within this long are made together, since waking costs more than a visit.</summary>
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(20);

    private readonly ConcurrentDictionary<string, bool> _visiting = new();
    private readonly FailureLog _failures = new("A visit to an open session", logger);

    protected override async Task Round(CancellationToken stop)
    {
        // A visit is not waited for, so that one session on a dying silo holds up no other.
        var open = await sessions.UnclosedAsync();
        var started = Stopwatch.GetTimestamp();
        foreach (var (place, id) in open.Index())
        {
            if ((Spread * place / open.Count) - Stopwatch.GetElapsedTime(started) is var early && early > ShortestPause)
            {
                await Task.Delay(early, stop);
            }

            if (peers.IsOurs(id) && _visiting.TryAdd(id, true))
            {
                Visit(id, stop).Ignore();
            }
        }
    }

    private async Task Visit(string id, CancellationToken stop)
    {
        try
        {
            await Meet(id, await grains.GetGrain<ISessionControl>(id).Sweep());
        }
        catch (Exception failure) when (!stop.IsCancellationRequested)
        {
            _failures.Report(failure);
        }
        finally
        {
            _visiting.TryRemove(id, out _);
        }
    }

    private async Task Meet(string id, SessionNeeds needs)
    {
        if (needs.Delete)
        {
            await remover.Abandon(await sessions.RequireAsync(id));
        }
        else if (needs.Close is { } reason)
        {
            await closer.Close(id, reason);
        }
        else
        {
            foreach (var device in needs.AbsentDevices)
            {
                var isElsewhere = (await tracks.OpenOfDeviceAsync(device)).Exists(track =>
                    track.Session != id && track.Source.Until is null);
                if (isElsewhere && await sessions.ClaimOnAsync(device) == id)
                {
                    await grains.GetGrain<IDeviceGrain>(device).Join(id);
                }
            }
        }
    }
}
