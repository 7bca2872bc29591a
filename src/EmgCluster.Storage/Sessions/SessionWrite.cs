using EmgCluster.Contracts;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Storage.Sessions;

/// <summary>
/// Changes to one session that are stored together or not at all. Samples and the events found in them always share a write,
/// which is why no result is ever missing or doubled.
/// </summary>
internal sealed class SessionWrite
{
    private readonly List<Statement> _statements = [];

    public IReadOnlyList<Statement> Statements => _statements;

    /// <summary>Stores the session in place of the revision before its own.</summary>
    public void Put(SessionRecord session, bool planChanged)
    {
        if (session.Revision == 1)
        {
            _statements.Add(new(
                "INSERT INTO sessions (id, revision, phase, ward, opened_at, last_event, plan) VALUES ($1, 0, '', '', $2, 0, '')", session.Id, session.OpenedAt.ToUnixTimeMilliseconds()));
        }

        AddFenced(
            "UPDATE sessions SET revision = revision + 1, phase = $3, closed_at = $4, last_event = $5 WHERE id = $1 AND revision = $2",
            session.Id, session.Revision - 1, session.Phase.ToString(), session.ClosedAt?.ToUnixTimeMilliseconds(), session.LastEvent);
        if (planChanged)
        {
            _statements.Add(new("UPDATE sessions SET ward = $2, bed = $3, person = $4, plan = $5 WHERE id = $1", session.Id, session.Ward, session.Bed, session.Person, StoredJson.Write(session.Plan)));
            _statements.AddRange(session.Plan.Devices.Select(device => new Statement("INSERT INTO session_devices VALUES ($1, $2) ON CONFLICT DO NOTHING", device, session.Id)));
            _statements.AddRange(session.Revision > 1 ? CalibrationStore.Keep(session) : []);
        }
    }

    /// <summary>Makes these the session's claims. The write conflicts if another session claims one of the devices.</summary>
    public void Claim(string session, IEnumerable<string> devices)
    {
        _statements.Add(new("DELETE FROM claims WHERE session = $1", session));
        _statements.AddRange(devices.Select(device => new Statement("INSERT INTO claims VALUES ($1, $2)", device, session)));
    }

    /// <summary>The write conflicts if the stream already has this part.</summary>
    public void Add(Track track)
    {
        var source = track.Source;
        _statements.Add(new(
            "INSERT INTO tracks (id, session, number, device, stream, part, first, started_at, format) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)",
            track.Id, track.Session, track.Number, source.Device, source.Stream, source.Part, source.First, source.StartedAt.ToUnixTimeMilliseconds(), StoredJson.Write(source.Format)));
        _statements.Add(new("INSERT INTO track_cursors VALUES ($1, $2, $3, $4)", track.Id, track.Length, track.Cursor.State.ToString(), track.Cursor.Token));
        AddSettings(track, from: 0);
    }

    /// <summary>The write conflicts if the track has moved on from <paramref name="before"/>.</summary>
    public void Advance(Track before, Track after, IReadOnlyList<Chunk> chunks)
    {
        AddFenced(
            "UPDATE track_cursors SET length = $3, state = $4, token = $5 WHERE track = $1 AND token = $2",
            after.Id, before.Cursor.Token, after.Length, after.Cursor.State.ToString(), after.Cursor.Token);
        AddSettings(after, from: before.Settings.Count);
        foreach (var chunk in chunks)
        {
            _statements.Add(new("INSERT INTO chunks VALUES ($1, $2, $3, $4)", after.Id, chunk.Position, chunk.Count, chunk.Data));
        }
    }

    public void Add(SessionEvent e) => _statements.Add(new(
        "INSERT INTO events VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)",
        e.SessionId, e.Sequence, e.Type, e.At.ToUnixTimeMilliseconds(), e.Device, e.Track, e.Channel, e.StartSeconds, e.EndSeconds, e.Message, e.Detail));

    private void AddSettings(Track track, int from)
    {
        for (var i = from; i < track.Settings.Count; i++)
        {
            _statements.Add(new("INSERT INTO track_settings VALUES ($1, $2, $3, $4)", track.Id, i + 1, track.Settings[i].Position, StoredJson.Write(track.Settings[i].Settings)));
        }
    }

    private void AddFenced(string sql, params object?[] arguments) => _statements.Add(new(sql, arguments) { MustChange = true });
}
