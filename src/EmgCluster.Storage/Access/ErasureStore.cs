using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Storage.Access;

/// <summary>Deletes what the database holds of a person.</summary>
internal sealed class ErasureStore(Database database)
{
    private const string OfTrack = "track IN (SELECT id FROM tracks WHERE session = $1)";
    private const string OfSession = "session = $1";

    /// <summary>Each table that holds part of a session, and which rows, in the order of deleting.</summary>
    public static IReadOnlyList<(string Table, string Rows)> SessionTables { get; } =
    [
        ("chunks", OfTrack), ("levels", OfTrack), ("track_settings", OfTrack), ("track_cursors", OfTrack), ("tracks", OfSession),
        ("events", OfSession), ("event_packs", OfSession), ("results", OfSession), ("analyses", OfSession), ("wearings", OfSession),
        ("calibrations", OfSession), ("claims", OfSession), ("session_devices", OfSession), ("sessions", "id = $1"),
    ];

    /// <summary>The same for what a person has outside their sessions.</summary>
    public static IReadOnlyList<(string Table, string Rows)> PersonTables { get; } = [("courses", "person = $1"), ("people", "code = $1")];

    /// <summary>
    /// Bars each stream whose last part is in the session from opening another. What its gateway still holds, or sends again, is taken to
    /// be the same person's. A stream that has gone on into another session needs no bar, since it takes no earlier sample.
    /// </summary>
    public Task BarStreamsAsync(string session) => database.WriteAsync(new Statement(
        """
        INSERT INTO erased_streams SELECT device, stream FROM tracks t
        WHERE session = $1 AND NOT EXISTS (SELECT 1 FROM tracks l WHERE l.device = t.device AND l.stream = t.stream AND l.part > t.part)
        ON CONFLICT DO NOTHING
        """,
        session));

    public async Task<bool> IsBarredAsync(string device, string stream)
    {
        var query = new Statement("SELECT 1 FROM erased_streams WHERE device = $1 AND stream = $2", device, stream);
        return (await database.QueryAsync(query, _ => true)).Count > 0;
    }

    /// <summary>
    /// Removes what a session holds from before it was last scored again: its earlier results and analyses, and the references that its
    /// tracks ran with.
    /// </summary>
    public Task ForgetEarlierScoringAsync(string session, IEnumerable<Track> tracks) =>
        database.WriteAsync([
            new Statement(
                "DELETE FROM analyses WHERE session = $1 AND created_at < (SELECT max(at) FROM results WHERE session = $1 AND number > 1)",
                session),
            new Statement(
                "DELETE FROM results WHERE session = $1 AND number < (SELECT max(number) FROM results WHERE session = $1)",
                session),
            .. from track in tracks
            from change in track.Settings.Index()
            where !track.IsOpen
            select new Statement(
                "UPDATE track_settings SET settings = $3 WHERE track = $1 AND number = $2",
                track.Id,
                change.Index + 1,
                StoredJson.Write(change.Item.Settings with { Channels = null })),
        ]);

    public Task DeleteSessionAsync(string id) => Delete(SessionTables, id, AuditStore.KeepPersonOf(id));

    public Task DeletePersonAsync(string code) => Delete(PersonTables, code);

    private Task<int> Delete(IReadOnlyList<(string Table, string Rows)> tables, string key, params Statement[] first) =>
        database.WriteAsync([
            .. first,
            .. tables.Select(each => new Statement($"DELETE FROM {each.Table} WHERE {each.Rows}", key)),
            ErasureCount.Raise,
        ]);
}
