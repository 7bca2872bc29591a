using System.Threading.Channels;
using EmgCluster.Contracts;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Live;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Server.Sessions;

/// <summary>Sends a session's events as the database has them. News only says when to look, so losing some loses no event.</summary>
internal sealed class SessionFollower(string id, Caller caller, SessionStore sessions, EventStore events, LiveHub hub)
{
    private const int QuietLooksPerKeepAlive = 10;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly Channel<bool> _wake = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    public async Task Run(long after, EventStream stream, CancellationToken stop)
    {
        using var listening = hub.Listen(Hear, wantsTicks: false);
        for (var quiet = 0; await sessions.FindAsync(id) is { } session && caller.Sees(session.Ward); quiet++)
        {
            while (after < session.LastEvent && await events.PageAsync(id, after) is { Count: > 0 } page)
            {
                page.ForEach(stored => stream.Write(stored.Type, stored, stored.Sequence));
                await stream.Flush();
                after = page[^1].Sequence;
                quiet = 0;
            }

            if (session.ClosedAt is not null)
            {
                return;
            }

            if (quiet % QuietLooksPerKeepAlive == QuietLooksPerKeepAlive - 1)
            {
                await stream.KeepAlive();
            }

            await Woken(stop);
        }
    }

    private void Hear(WardUpdate update)
    {
        if (update.Sessions.Any(status => status.Id == id))
        {
            _wake.Writer.TryWrite(true);
        }
    }

    private async Task Woken(CancellationToken stop)
    {
        using var quiet = CancellationTokenSource.CreateLinkedTokenSource(stop);
        quiet.CancelAfter(Patience);
        await ((Task)_wake.Reader.ReadAsync(quiet.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.ThrowIfCancellationRequested();
    }
}
