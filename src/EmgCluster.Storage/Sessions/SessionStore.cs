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

    /// <summary>Opened at or after this time.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Opened before this time.</summary>
    public DateTimeOffset? Until { get; init; }

    /// <summary>Those whose plan names the session with this id: they continue it, or have used its calibration.</summary>
    public string? Naming { get; init; }

    /// <summary>Those that hold late samples of the session with this id.</summary>
    public string? Continues { get; init; }

    /// <summary>Uploads that are not yet whole are listed too.</summary>
    public bool WithImports { get; init; }

    /// <summary>Only those older than the session with this id.</summary>
    public string? Before { get; init; }
}

internal sealed class SessionStore(Database database)
{
    private const string Select = "SELECT id, ward, bed, person, plan, opened_at, revision, phase, closed_at, last_event FROM sessions";

    public Task SaveAsync(SessionWrite write) => database.WriteAsync(write.Statements);

    public async Task<SessionRecord?> FindAsync(string id) =>
        (await database.QueryAsync(new Statement($"{Select} WHERE id = $1", id), Read)).SingleOrDefault();

    /// <summary>Newest first.</summary>
    public Task<List<SessionRecord>> ListAsync(SessionFilter filter, int limit)
    {
        var where = new Conditions()
            .And("id IN (SELECT session FROM session_devices WHERE device = ?)", filter.Device)
            .AndIn("ward", filter.Wards)
            .And("bed = ?", filter.Bed)
            .And("person = ?", filter.Person)
            .And("id < ?", filter.Before)
            .And("opened_at >= ?", filter.From?.ToUnixTimeMilliseconds())
            .And("opened_at < ?", filter.Until?.ToUnixTimeMilliseconds())
            .And("plan LIKE ?", filter.Naming is { } named ? $"%\"{named}\"%" : null)
            .And(
                "id IN (SELECT l.session FROM session_devices l JOIN session_devices e ON e.device = l.device WHERE e.session = ?)",
                filter.Continues)
            .And("plan LIKE ?", filter.Continues is { } continued ? $"%\"continues\":\"{continued}\"%" : null)
            .And(filter.WithImports ? null : $"phase <> '{nameof(SessionPhase.Importing)}'")
            .And(filter.Closed switch { true => "closed_at IS NOT NULL", false => "closed_at IS NULL", null => null });
        return database.QueryAsync(where.Query(Select, "id DESC", limit), Read);
    }

    /// <summary>The ids of the sessions that have not closed, in one ward or in all; newest first.</summary>
    public Task<List<string>> UnclosedAsync(string? ward = null) =>
        database.QueryAsync(
            new Conditions().And("closed_at IS NULL").And("ward = ?", ward).Query("SELECT id FROM sessions", "id DESC", int.MaxValue),
            row => row.GetString(0));

    /// <summary>The session, started by a person, to which the device's samples go at present.</summary>
    public async Task<string?> ClaimOnAsync(string device)
    {
        var query = new Statement("SELECT session FROM claims WHERE device = $1", device);
        return (await database.QueryAsync(query, row => row.GetString(0))).SingleOrDefault();
    }

    /// <summary>The device's wearings that have not ended, or that ended after a time.</summary>
    public Task<List<Wearing>> WearingsAsync(string device, DateTimeOffset after) =>
        database.QueryAsync(
            new Statement(
                "SELECT session, since, until FROM wearings WHERE device = $1 AND (until IS NULL OR until > $2)",
                device,
                after.ToUnixTimeMilliseconds()),
            row => new Wearing(row.GetString(0), row.Time(1), row.TimeOrNull(2)));

    /// <summary>The open session, started by a person, that has the bed.</summary>
    public async Task<string?> StartedOnAsync(string ward, string bed)
    {
        var query = new Statement(
            "SELECT id FROM sessions WHERE ward = $1 AND bed = $2 AND closed_at IS NULL "
            + "AND id IN (SELECT session FROM claims) ORDER BY id LIMIT 1",
            ward,
            bed);
        return (await database.QueryAsync(query, row => row.GetString(0))).SingleOrDefault();
    }

    private static SessionRecord Read(DbDataReader row) =>
        new(
            row.GetString(0),
            row.GetString(1),
            row.TextOrNull(2),
            row.TextOrNull(3),
            StoredJson.Read<SessionPlan>(row.GetString(4)),
            row.Time(5))
        {
            Revision = row.GetInt64(6),
            Phase = Enum.Parse<SessionPhase>(row.GetString(7)),
            ClosedAt = row.TimeOrNull(8),
            LastEvent = row.GetInt64(9),
        };
}
