using System.Data.Common;
using EmgCluster.Storage.Databases;

namespace EmgCluster.Storage.Sessions;

/// <summary>Which sessions to list. What is null does not narrow the list.</summary>
internal sealed record SessionFilter
{
    public string? Device { get; init; }

    /// <summary>Any of these.</summary>
    public IReadOnlyCollection<string>? Wards { get; init; }

    public string? Bed { get; init; }

    public string? Person { get; init; }

    public bool? Closed { get; init; }

    /// <summary>Only those older than the session with this id.</summary>
    public string? Before { get; init; }
}

internal sealed class SessionStore(Database database)
{
    private const string Select = "SELECT id, ward, bed, person, plan, opened_at, revision, phase, closed_at, last_event FROM sessions";

    public Task SaveAsync(SessionWrite write) => database.WriteAsync(write.Statements);

    public async Task<SessionRecord?> FindAsync(string id) => (await database.QueryAsync(new Statement($"{Select} WHERE id = $1", id), Read)).SingleOrDefault();

    /// <summary>Newest first.</summary>
    public Task<List<SessionRecord>> ListAsync(SessionFilter filter, int limit)
    {
        var where = new Conditions()
            .And("id IN (SELECT session FROM session_devices WHERE device = ?)", filter.Device)
            .AndIn("ward", filter.Wards)
            .And("bed = ?", filter.Bed)
            .And("person = ?", filter.Person)
            .And("id < ?", filter.Before)
            .And(filter.Closed switch { true => "closed_at IS NOT NULL", false => "closed_at IS NULL", null => null });
        return database.QueryAsync(where.Query(Select, "id DESC", limit), Read);
    }

    /// <summary>The ids of the sessions that have not closed, in one ward or in all; newest first.</summary>
    public Task<List<string>> UnclosedAsync(string? ward = null) =>
        database.QueryAsync(new Conditions().And("closed_at IS NULL").And("ward = ?", ward).Query("SELECT id FROM sessions", "id DESC", int.MaxValue), row => row.GetString(0));

    /// <summary>The session, started by a person, to which the device's samples go at present.</summary>
    public async Task<string?> ClaimOnAsync(string device) =>
        (await database.QueryAsync(new Statement("SELECT session FROM claims WHERE device = $1", device), row => row.GetString(0))).SingleOrDefault();

    /// <summary>The open session, started by a person, that has the bed.</summary>
    public async Task<string?> StartedOnAsync(string ward, string bed) => (await database.QueryAsync(
        new Statement("SELECT id FROM sessions WHERE ward = $1 AND bed = $2 AND closed_at IS NULL AND id IN (SELECT session FROM claims) ORDER BY id LIMIT 1", ward, bed),
        row => row.GetString(0))).SingleOrDefault();

    private static SessionRecord Read(DbDataReader row) =>
        new(row.GetString(0), row.GetString(1), row.TextOrNull(2), row.TextOrNull(3), StoredJson.Read<SessionPlan>(row.GetString(4)), row.Time(5))
        {
            Revision = row.GetInt64(6),
            Phase = Enum.Parse<SessionPhase>(row.GetString(7)),
            ClosedAt = row.TimeOrNull(8),
            LastEvent = row.GetInt64(9),
        };
}
