using EmgCluster.Contracts;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Storage.WardFeed;

/// <summary>
/// Gives a ward's events their cursors. It does so after they are committed, in a transaction of its own. A counter drawn within
/// the commit would either make all of a ward's commits wait for one lock, or become visible out of order,
/// so that a follower passed over events.
/// </summary>
internal sealed class WardLog(Database database, EventStore events)
{
    private const int SessionsPerWrite = 500;

    private const string Logged = "COALESCE((SELECT MAX(last_sequence) FROM ward_log l WHERE l.session = s.id AND l.ward = s.ward), 0)";

    /// <summary>The ward's last cursor; 0 if it has none.</summary>
    public async Task<long> LatestAsync(string ward)
    {
        var query = new Statement(
            "SELECT first_cursor + last_sequence - first_sequence FROM ward_log WHERE ward = $1 ORDER BY first_cursor DESC LIMIT 1",
            ward);
        return (await database.QueryAsync(query, row => row.GetInt64(0))).SingleOrDefault();
    }

    /// <summary>
    /// Gives cursors to the events that have none yet, and returns the ward's last cursor. Any number of silos may do so at once.
    /// </summary>
    /// <param name="sessions">Where to look. Null is every session that the ward has ever had.</param>
    public async Task<long> AppendAsync(string ward, IReadOnlyCollection<string>? sessions)
    {
        if (sessions is not { Count: > SessionsPerWrite })
        {
            return await AppendFrom(ward, sessions);
        }

        var latest = 0L;
        foreach (var some in sessions.Chunk(SessionsPerWrite))
        {
            latest = await AppendFrom(ward, some);
        }

        return latest;
    }

    /// <summary>
    /// The events among the next <paramref name="limit"/> cursors. Those of a session that has been deleted, or has left the ward, are
    /// passed over.
    /// </summary>
    public async Task<WardEventPage> ReadAsync(string ward, long after, int limit)
    {
        var latest = await LatestAsync(ward);
        if (after >= latest)
        {
            return new WardEventPage { Cursor = after, Latest = latest };
        }

        var through = Math.Min(latest, after + Math.Clamp(limit, 1, EventStore.LargestPage));
        var found = new List<WardEvent>();
        foreach (var runs in (await RunsWithin(ward, after, through)).GroupBy(run => run.Session))
        {
            // One session's runs follow each other with no hole, so one query reads them all.
            var cursors = runs.SelectMany(run => run.Cursors(after, through)).ToList();
            var stored = cursors.Count == 0 ? [] : await events.PageAsync(runs.Key, cursors[0].Sequence - 1, cursors.Count);
            found.AddRange(stored.Zip(cursors, (news, place) => new WardEvent { Cursor = place.Cursor, Event = news }));
        }

        return new WardEventPage { Events = found.OrderBy(news => news.Cursor).ToArray(), Cursor = through, Latest = latest };
    }

    private async Task<long> AppendFrom(string ward, IReadOnlyCollection<string>? sessions)
    {
        string? after = null;
        while (true)
        {
            // The last cursor is read first. If another writer gets in before the sessions are read, our write then conflicts.
            var latest = await LatestAsync(ward);
            var behind = await database.QueryAsync(
                new Conditions().And("ward = ?", ward).AndIn("id", sessions).And("id > ?", after).And($"last_event > {Logged}")
                    .Query($"SELECT id, {Logged}, last_event FROM sessions s", "id", SessionsPerWrite),
                row => (Session: row.GetString(0), Logged: row.GetInt64(1), Last: row.GetInt64(2)));
            var inserts = new List<Statement>();
            foreach (var (session, logged, last) in behind)
            {
                inserts.Add(new("INSERT INTO ward_log VALUES ($1, $2, $3, $4, $5)", ward, latest + 1, session, logged + 1, last));
                latest += last - logged;
            }

            try
            {
                if (inserts.Count > 0)
                {
                    await database.WriteAsync(inserts);
                }
            }
            catch (WriteConflictException)
            {
                continue;
            }

            if (behind.Count < SessionsPerWrite)
            {
                return latest;
            }

            after = behind[^1].Session;
        }
    }

    private Task<List<Run>> RunsWithin(string ward, long after, long through) => database.QueryAsync(
        new Statement(
            """
            SELECT l.session, first_cursor, first_sequence, last_sequence
            FROM ward_log l JOIN sessions s ON s.id = l.session AND s.ward = l.ward
            WHERE l.ward = $1 AND first_cursor <= $3
                AND first_cursor >= (SELECT COALESCE(MAX(first_cursor), 0) FROM ward_log WHERE ward = $1 AND first_cursor <= $2)
            ORDER BY first_cursor
            """,
            ward, after + 1, through),
        row => new Run(row.GetString(0), row.GetInt64(1), row.GetInt64(2), row.GetInt64(3)));

    private sealed record Run(string Session, long FirstCursor, long FirstSequence, long LastSequence)
    {
        public IEnumerable<(long Cursor, long Sequence)> Cursors(long after, long through)
        {
            var last = Math.Min(through, FirstCursor + LastSequence - FirstSequence);
            for (var cursor = Math.Max(FirstCursor, after + 1); cursor <= last; cursor++)
            {
                yield return (cursor, FirstSequence + cursor - FirstCursor);
            }
        }
    }
}
