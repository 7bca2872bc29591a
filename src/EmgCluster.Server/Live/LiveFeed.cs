using EmgCluster.Contracts;
using EmgCluster.Server.Api;
using EmgCluster.Server.Hosting;
using Microsoft.AspNetCore.Http;

namespace EmgCluster.Server.Live;

/// <summary>Every open session that the subscriber may see. One that is missing has closed.</summary>
internal sealed record LiveSnapshot(IReadOnlyList<SessionStatus> Sessions);

/// <summary>The last half minute of each track of the first snapshot's sessions, as one tick each.</summary>
internal sealed record RecentSignal(IReadOnlyList<DeviceTick> Ticks);

/// <summary>Sends a dashboard all that it needs over one connection: a snapshot now and then, and updates between.</summary>
internal sealed class LiveFeed(LiveHub hub, ScreenNotices notices, RecentTicks kept, Peers peers, TimeProvider clock)
{
    private static readonly TimeSpan SnapshotInterval = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);

    /// <param name="intervalMs">The shortest time between two updates.</param>
    /// <param name="recent">Whether a <see cref="RecentSignal"/> follows the first snapshot.</param>
    public IResult Serve(LiveView view, int intervalMs, bool recent = false)
    {
        Require.Within(nameof(intervalMs), intervalMs, 0, Heartbeat.TotalMilliseconds);
        return EventStream.Result((stream, stop) => Run(view, TimeSpan.FromMilliseconds(intervalMs), recent, stream, stop));
    }

    private static async Task<LiveSnapshot> Snapshot(LiveView view) => new(await view.OpenSessions());

    private static void Hear(LiveView view, Gathered gathered, WardUpdate update)
    {
        if (view.Narrow(update) is { } own)
        {
            gathered.Add(own);
        }
        else if (view.WantsSnapshot)
        {
            gathered.Wake();
        }
    }

    private async Task<RecentSignal> Recall(LiveSnapshot snapshot)
    {
        string[] sessions = [.. snapshot.Sessions.Select(session => session.Id)];
        var elsewhere = await peers.Recall(sessions);
        return new([.. kept.Of(sessions).Concat(elsewhere).OrderBy(tick => tick.Track).ThenBy(tick => tick.Seconds)]);
    }

    private async Task Run(LiveView view, TimeSpan interval, bool recent, EventStream stream, CancellationToken stop)
    {
        var gathered = new Gathered(view.Signal);
        using var listening = hub.Listen(update => Hear(view, gathered, update), wantsTicks: true);

        var first = await Snapshot(view);
        await stream.Send("snapshot", first);
        if (recent)
        {
            await stream.Send("recent", await Recall(first));
        }

        Task<LiveSnapshot>? snapshot = null;
        var snapshotAt = clock.GetTimestamp();
        var watchedAt = 0L;
        while (true)
        {
            if (clock.GetElapsedTime(watchedAt) > WatchInterval)
            {
                watchedAt = clock.GetTimestamp();
                view.KeepSignalComing().Ignore();
            }

            // Later snapshots are taken on the side, so that a slow database holds up no tick.
            if (snapshot is { IsCompleted: true })
            {
                if (snapshot.IsCompletedSuccessfully)
                {
                    await stream.Send("snapshot", snapshot.Result);
                }

                snapshot = null;
                snapshotAt = clock.GetTimestamp();
            }

            snapshot ??= view.TakeSnapshotRequest() || clock.GetElapsedTime(snapshotAt) > SnapshotInterval ? Snapshot(view) : null;
            var news = snapshot is null ? gathered.Arrived : Task.WhenAny(gathered.Arrived, snapshot);
            await news.WaitAsync(Heartbeat, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await stream.Send("update", gathered.Take() with { Trouble = notices.Trouble, Erasures = notices.Erasures });
            await Task.Delay(interval, stop);
        }
    }
}
