using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Packing;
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

    /// <param name="chunks">The samples of the track that has advanced.</param>
    public static SessionWrite Of(SessionRecord session, SessionChanges changes, IReadOnlyList<Chunk> chunks)
    {
        var write = new SessionWrite();
        if (changes.Record is { } record)
        {
            write.Put(record, changes.PlanChanged);
        }

        if (changes.Claims is { } claims)
        {
            write.Claim(session, claims);
        }

        changes.NewTracks.ForEach(write.Add);
        if (changes.Advanced is var (before, after, levels))
        {
            write.Advance(before, after, chunks);
            write._statements.AddRange(
                levels.Count == 0
                    ? []
                    : [new("INSERT INTO levels VALUES ($1, $2, $3)", after.Id, after.Cursor.Token, LevelStore.Encode(levels))]);
        }

        changes.Events.ForEach(write.Add);
        if (changes.Conclusion is var (result, report))
        {
            write.AddFenced(
                "INSERT INTO results SELECT id, $2, $3, $4, $5, $6 FROM sessions WHERE id = $1",
                session.Id, result.Number, result.At.ToUnixTimeMilliseconds(), result.Reason, StoredJson.Write(result.Status),
                PackedReport.Of(report));
        }

        return write;
    }

    /// <summary>Stores the session in place of the revision before its own.</summary>
    public void Put(SessionRecord session, bool planChanged)
    {
        if (session.Revision == 1)
        {
            _statements.Add(
                new(
                    "INSERT INTO sessions (id, revision, phase, ward, opened_at, last_event, plan) VALUES ($1, 0, '', '', $2, 0, '')",
                    session.Id,
                    session.OpenedAt.ToUnixTimeMilliseconds()));
        }

        AddFenced(
            "UPDATE sessions SET revision = revision + 1, phase = $3, closed_at = $4, last_event = $5 WHERE id = $1 AND revision = $2",
            session.Id, session.Revision - 1, session.Phase.ToString(), session.ClosedAt?.ToUnixTimeMilliseconds(), session.LastEvent);
        if (planChanged)
        {
            _statements.Add(
                new(
                    "UPDATE sessions SET ward = $2, bed = $3, person = $4, plan = $5 WHERE id = $1",
                    session.Id,
                    session.Ward,
                    session.Bed,
                    session.Person,
                    StoredJson.Write(session.Plan)));
            _statements.AddRange(
                session.Plan.Devices.Select(device => new Statement(
                    "INSERT INTO session_devices VALUES ($1, $2) ON CONFLICT DO NOTHING",
                    device,
                    session.Id)));
            if (session.Revision > 1)
            {
                _statements.AddRange(CalibrationStore.Keep(session));
            }
        }
    }

    /// <summary>Makes these the session's claims. The write conflicts if another session claims one of the devices, or the bed.</summary>
    public void Claim(SessionRecord session, DeviceClaims claims)
    {
        // No device's id has a slash.
        var claimed = claims.Devices.Count > 0 && session.Bed is { } bed ? claims.Devices.Append($"{session.Ward}/{bed}") : claims.Devices;
        _statements.Add(new("DELETE FROM claims WHERE session = $1", session.Id));
        _statements.AddRange(claimed.Select(device => new Statement("INSERT INTO claims VALUES ($1, $2)", device, session.Id)));
        _statements.Add(
            new(
                "UPDATE wearings SET until = $2 WHERE session = $1 AND until IS NULL "
                + "AND device NOT IN (SELECT device FROM claims WHERE session = $1)",
                session.Id,
                claims.Now.ToUnixTimeMilliseconds()));
        _statements.AddRange(
            claims.Devices.Select(device => new Statement(
                "INSERT INTO wearings SELECT $1, $2, $3, NULL "
                + "WHERE NOT EXISTS (SELECT 1 FROM wearings WHERE device = $1 AND session = $2 AND until IS NULL)",
                device,
                session.Id,
                claims.Since.ToUnixTimeMilliseconds())));
    }

    /// <summary>The write conflicts if the stream already has this part.</summary>
    public void Add(Track track)
    {
        var source = track.Source;
        _statements.Add(
            new(
                "INSERT INTO tracks (id, session, number, device, stream, part, first, started_at, format, engine, defaults, until) "
                + "VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)",
                track.Id,
                track.Session,
                track.Number,
                source.Device,
                source.Stream,
                source.Part,
                source.First,
                source.StartedAt.ToUnixTimeMilliseconds(),
                StoredJson.Write(source.Format),
                track.Engine.Number,
                track.Engine.Defaults,
                source.Until?.ToUnixTimeMilliseconds()));
        _statements.Add(
            new(
                "INSERT INTO track_cursors VALUES ($1, $2, $3, $4, $5)",
                track.Id,
                track.Length,
                track.Cursor.State.ToString(),
                track.Cursor.Token,
                TimingOf(track)));
        AddSettings(track, from: 0);
    }

    /// <summary>The write conflicts if the track has moved on from <paramref name="before"/>.</summary>
    public void Advance(Track before, Track after, IReadOnlyList<Chunk> chunks)
    {
        AddFenced(
            "UPDATE track_cursors SET length = $3, state = $4, token = $5, timing = $6 WHERE track = $1 AND token = $2",
            after.Id, before.Cursor.Token, after.Length, after.Cursor.State.ToString(), after.Cursor.Token, TimingOf(after));
        AddSettings(after, from: before.Settings.Count);
        foreach (var chunk in chunks)
        {
            _statements.Add(new("INSERT INTO chunks VALUES ($1, $2, $3, $4)", after.Id, chunk.Position, chunk.Count, chunk.Data));
        }
    }

    public void Add(SessionEvent e) =>
        _statements.Add(
            new(
                "INSERT INTO events VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)",
                e.SessionId,
                e.Sequence,
                e.Type,
                e.At.ToUnixTimeMilliseconds(),
                e.Device,
                e.Track,
                e.Channel,
                e.StartSeconds,
                e.EndSeconds,
                e.Message,
                e.Detail));

    private static string? TimingOf(Track track) => track.Cursor.Timing is { } timing ? StoredJson.Write(timing) : null;

    private void AddSettings(Track track, int from)
    {
        for (var i = from; i < track.Settings.Count; i++)
        {
            _statements.Add(
                new(
                    "INSERT INTO track_settings VALUES ($1, $2, $3, $4)",
                    track.Id,
                    i + 1,
                    track.Settings[i].Position,
                    StoredJson.Write(track.Settings[i].Settings)));
        }
    }

    private void AddFenced(string sql, params object?[] arguments) => _statements.Add(new(sql, arguments) { MustChange = true });
}
