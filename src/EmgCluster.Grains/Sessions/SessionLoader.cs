using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Sessions;

/// <summary>Reads a session back from the database.</summary>
internal sealed class SessionLoader(SessionStore sessions, TrackStore tracks, EventStore events, TimeProvider clock)
{
    /// <summary>Null if there is no such session.</summary>
    public async Task<Session?> Load(string id)
    {
        if (await sessions.FindAsync(id) is not { } record)
        {
            return null;
        }

        var (all, totals, added) = (await tracks.OfSessionAsync(id), new SessionTotals(), 0);
        await foreach (var stored in events.ReadAsync(record))
        {
            for (; added < stored.Track; added++)
            {
                totals.AddTrack(all[added], record.Plan);
            }

            totals.Add(stored, FindingEvents.Counted(stored));
        }

        all[added..].ForEach(track => totals.AddTrack(track, record.Plan));
        return new Session(record, all, totals, clock);
    }
}
