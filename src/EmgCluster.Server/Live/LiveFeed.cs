using EmgCluster.Contracts;
using EmgCluster.Grains.Devices;
using EmgCluster.Server.Api;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Server.Live;

/// <summary>Every open session that the subscriber may see. One that is missing has closed.</summary>
internal sealed record LiveSnapshot(IReadOnlyList<SessionStatus> Sessions);

/// <param name="Wards">Null is all of them.</param>
/// <param name="Signal">The session whose ticks are to carry raw samples.</param>
/// <param name="Interval">The shortest time between two updates.</param>
internal sealed record LiveRequest(IReadOnlyCollection<string>? Wards, string? Signal, TimeSpan Interval);

/// <summary>Sends a dashboard all that it needs over one connection: a snapshot now and then, and updates between.</summary>
internal sealed class LiveFeed(LiveHub hub, SessionStore sessions, IGrainFactory grains, TimeProvider clock)
{
    private static readonly TimeSpan SnapshotInterval = TimeSpan.FromSeconds(15), WatchInterval = TimeSpan.FromSeconds(2), Heartbeat = TimeSpan.FromSeconds(1);

    public async Task Run(LiveRequest request, EventStream stream, CancellationToken stop)
    {
        var gathered = new Gathered(request.Signal);
        using var listening = hub.Listen(
            update =>
            {
                if (request.Wards?.Contains(update.Ward) != false)
                {
                    gathered.Add(update);
                }
            },
            wantsTicks: true);

        await stream.Send("snapshot", await Snapshot(request));
        Task<LiveSnapshot>? snapshot = null;
        var (snapshotAt, watchedAt) = (clock.GetTimestamp(), 0L);
        while (true)
        {
            if (request.Signal is { } session && clock.GetElapsedTime(watchedAt) > WatchInterval)
            {
                watchedAt = clock.GetTimestamp();
                Watch(session, request.Wards).Ignore();
            }

            // Later snapshots are taken on the side, so that a slow database holds up no tick.
            if (snapshot is { IsCompleted: true })
            {
                await (snapshot.IsCompletedSuccessfully ? stream.Send("snapshot", snapshot.Result) : Task.CompletedTask);
                (snapshot, snapshotAt) = (null, clock.GetTimestamp());
            }

            snapshot ??= clock.GetElapsedTime(snapshotAt) > SnapshotInterval ? Snapshot(request) : null;
            await gathered.Arrived.WaitAsync(Heartbeat, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await stream.Send("update", gathered.Take());
            await Task.Delay(request.Interval, stop);
        }
    }

    private async Task<LiveSnapshot> Snapshot(LiveRequest request)
    {
        var open = await sessions.ListAsync(new SessionFilter { Wards = request.Wards, Closed = false }, int.MaxValue);
        var statuses = await Task.WhenAll(open.Select(session => grains.GetGrain<ISessionGrain>(session.Id).GetStatus()));
        return new LiveSnapshot([.. statuses.OfType<SessionStatus>().Where(status => status.ClosedAt is null)]);
    }

    private async Task Watch(string id, IReadOnlyCollection<string>? wards)
    {
        if (await sessions.FindAsync(id) is { ClosedAt: null } session && wards?.Contains(session.Ward) != false)
        {
            await Task.WhenAll(session.Plan.Devices.Select(device => grains.GetGrain<IDeviceGrain>(device).Watch()));
        }
    }
}
