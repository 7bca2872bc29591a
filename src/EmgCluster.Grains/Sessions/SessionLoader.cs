using EmgCluster.Contracts;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Sessions;

/// <summary>Reads a session back from the database.</summary>
internal sealed class SessionLoader(
    SessionStore sessions,
    TrackStore tracks,
    EventStore events,
    ResultStore results,
    LevelStore levels,
    TimeProvider clock)
{
    /// <summary>Null if there is no such session.</summary>
    public async Task<Session?> Load(string id) =>
        await sessions.FindAsync(id) is { } record ? await Load(record, events.ReadAsync(record)) : null;

    /// <summary>The session with its events, for a view that lists what the session itself only totals.</summary>
    public async Task<(Session Session, List<SessionEvent> Events)> LoadWithEvents(SessionRecord record)
    {
        var stored = await events.ReadAsync(record).ToListAsync();
        return (await Load(record, stored.ToAsyncEnumerable()), stored);
    }

    private async Task<Session> Load(SessionRecord record, IAsyncEnumerable<SessionEvent> stored)
    {
        var result = record.ClosedAt is null ? null : (await results.ListAsync(record.Id, 1)).SingleOrDefault();
        var session = new Session(record, await tracks.OfSessionAsync(record.Id), result, clock);
        foreach (var track in session.Tracks)
        {
            session.Scores.AddLevels(track.Number, await levels.OfTrackAsync(track.Id));
        }

        await foreach (var lasting in stored)
        {
            session.Recall(lasting);
        }

        return session;
    }
}
