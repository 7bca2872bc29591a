using EmgCluster.Storage.Databases;

namespace EmgCluster.Storage.Access;

/// <summary>One thing that someone did, or tried.</summary>
/// <param name="Credential">The id that <c>emg token list</c> shows; null at the command line.</param>
/// <param name="Action"><c>read</c>, <c>export</c>, <c>change</c>, <c>erase</c> or <c>signIn</c>.</param>
/// <param name="Target">The request, the topic filter or the command.</param>
/// <param name="Ward">Null unless it concerned exactly one.</param>
/// <param name="Outcome"><c>done</c>, <c>refused</c> for want of the right, or <c>failed</c>.</param>
internal sealed record AuditEntry(
    string Id, DateTimeOffset At, string Who, string? Credential, string Action, string Target, string? Ward, string Outcome)
{
    /// <summary>What was done, in plain words.</summary>
    public string Summary { get; init; } = "";

    /// <summary>The codes of the people whose data it touched, within the reader's wards.</summary>
    public IReadOnlyList<string> People { get; init; } = [];

    /// <summary>The reader's wards that it touched.</summary>
    public IReadOnlyList<string> Wards { get; init; } = [];
}

internal enum SubjectKind
{
    Ward,

    /// <summary>A person, with their ward.</summary>
    Person,

    /// <summary>A session, with its person and its ward.</summary>
    Session,

    /// <summary>Every session of a person.</summary>
    SessionsOfPerson,
}

/// <summary>Something that an entry touched.</summary>
internal readonly record struct AuditSubject(SubjectKind Kind, string Id);

/// <summary>Which entries to list. What is null does not narrow the list.</summary>
internal sealed record AuditFilter
{
    /// <summary>Those that touched any of these.</summary>
    public IReadOnlyCollection<string>? Wards { get; init; }

    public string? Who { get; init; }

    public string? Action { get; init; }

    /// <summary>In any letter case. A session that was given to the person later counts as theirs all along.</summary>
    public string? Person { get; init; }

    public DateTimeOffset? From { get; init; }

    /// <summary>Only those before this time.</summary>
    public DateTimeOffset? Until { get; init; }

    /// <summary>Only those older than the entry with this id.</summary>
    public string? Before { get; init; }
}

internal sealed class AuditStore(Database database)
{
    private const string OfPerson = """
        (lower(person) = lower(?)
        OR session IN (SELECT id FROM sessions WHERE person IN (SELECT code FROM people WHERE lower(code) = lower(?))))
        """;

    /// <summary>Goes ahead of a session's deletion. Entries from before it had its person are then still found by that person.</summary>
    public static Statement KeepPersonOf(string session) => new(
        """
        INSERT INTO audit_subjects SELECT t.entry, t.ward, s.person, s.id FROM audit_subjects t JOIN sessions s ON s.id = t.session
        WHERE s.id = $1 AND s.person IS NOT NULL ON CONFLICT DO NOTHING
        """,
        session);

    public Task AddAsync(AuditEntry entry, IEnumerable<AuditSubject> subjects) =>
        database.WriteAsync([
            new Statement(
                "INSERT INTO audit VALUES ($1, $2, $3, $4, $5, $6, $7, $8)",
                entry.Id,
                entry.At.ToUnixTimeMilliseconds(),
                entry.Who,
                entry.Credential,
                entry.Action,
                entry.Target,
                entry.Ward,
                entry.Outcome),
            .. Touch(entry, subjects),
        ]);

    /// <summary>Completes an entry that was written before the thing was done. It keeps its earlier subjects too.</summary>
    public Task CompleteAsync(AuditEntry entry, IEnumerable<AuditSubject> subjects) => database.WriteAsync(
    [
        new Statement(
            "UPDATE audit SET target = $2, ward = $3, outcome = $4 WHERE id = $1", entry.Id, entry.Target, entry.Ward, entry.Outcome),
        .. Touch(entry, subjects),
    ]);

    /// <summary>Newest first.</summary>
    public async Task<List<AuditEntry>> ListAsync(AuditFilter filter, int limit)
    {
        var where = new Conditions()
            .AndAmong("id", "SELECT entry FROM audit_subjects", subjects =>
                subjects.AndIn("ward", filter.Wards).And(OfPerson, filter.Person))
            .And("who = ?", filter.Who)
            .And("action = ?", filter.Action)
            .And("at >= ?", filter.From?.ToUnixTimeMilliseconds())
            .And("at < ?", filter.Until?.ToUnixTimeMilliseconds())
            .And("id < ?", filter.Before);
        var entries = await database.QueryAsync(
            where.Query("SELECT id, at, who, credential, action, target, ward, outcome FROM audit", "id DESC", limit),
            row => new AuditEntry(
                row.GetString(0), row.Time(1), row.GetString(2), row.TextOrNull(3),
                row.GetString(4), row.GetString(5), row.TextOrNull(6), row.GetString(7)));
        return await WithSubjects(entries, filter.Wards);
    }

    private static IEnumerable<Statement> Touch(AuditEntry entry, IEnumerable<AuditSubject> subjects)
    {
        foreach (var subject in entry.Ward is null ? subjects : subjects.Union([new AuditSubject(SubjectKind.Ward, entry.Ward)]))
        {
            var rows = subject.Kind switch
            {
                SubjectKind.Ward => "VALUES ($1, $2, '', '')",
                SubjectKind.Person => "SELECT $1, ward, code, '' FROM people WHERE lower(code) = lower($2)",
                SubjectKind.Session => "SELECT $1, ward, COALESCE(person, ''), id FROM sessions WHERE id = $2",
                _ => "SELECT $1, ward, person, id FROM sessions WHERE lower(person) = lower($2)",
            };
            yield return new Statement($"INSERT INTO audit_subjects {rows} ON CONFLICT DO NOTHING", entry.Id, subject.Id);
        }
    }

    private static string[] Named(IEnumerable<string?> names) =>
        [.. names.OfType<string>().Where(name => name.Length > 0).Distinct().Order(StringComparer.Ordinal)];

    private async Task<List<AuditEntry>> WithSubjects(List<AuditEntry> entries, IReadOnlyCollection<string>? wards)
    {
        const string Select =
            "SELECT t.entry, t.ward, COALESCE(NULLIF(t.person, ''), s.person) "
            + "FROM audit_subjects t LEFT JOIN sessions s ON s.id = t.session";
        var where = new Conditions().AndIn("t.entry", entries.ConvertAll(entry => entry.Id)).AndIn("t.ward", wards);
        var rows = await database.QueryAsync(where.Query(Select, "t.entry", int.MaxValue), row =>
            (Entry: row.GetString(0), Ward: row.GetString(1), Person: row.TextOrNull(2)));
        var subjects = rows.ToLookup(row => row.Entry);
        return entries.ConvertAll(entry => entry with
        {
            People = Named(subjects[entry.Id].Select(row => row.Person)),
            Wards = Named(subjects[entry.Id].Select(row => row.Ward)),
        });
    }
}
