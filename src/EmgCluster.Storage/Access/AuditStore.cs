using EmgCluster.Storage.Databases;

namespace EmgCluster.Storage.Access;

/// <summary>One thing that someone did, or tried.</summary>
/// <param name="Credential">The id that <c>emg token list</c> shows; null at the command line.</param>
/// <param name="Action"><c>read</c>, <c>export</c>, <c>change</c>, <c>erase</c> or <c>signIn</c>.</param>
/// <param name="Target">The request, the topic filter or the command.</param>
/// <param name="Ward">Null unless it concerned exactly one.</param>
/// <param name="Outcome"><c>done</c>, <c>refused</c> for want of the right, or <c>failed</c>.</param>
internal sealed record AuditEntry(string Id, DateTimeOffset At, string Who, string? Credential, string Action, string Target, string? Ward, string Outcome);

/// <summary>Which entries to list. What is null does not narrow the list.</summary>
/// <param name="Before">Only those older than the entry with this id.</param>
internal sealed record AuditFilter(IReadOnlyCollection<string>? Wards = null, string? Who = null, string? Action = null, string? Before = null);

internal sealed class AuditStore(Database database)
{
    public Task AddAsync(AuditEntry entry) => database.WriteAsync(new Statement(
        "INSERT INTO audit VALUES ($1, $2, $3, $4, $5, $6, $7, $8)",
        entry.Id, entry.At.ToUnixTimeMilliseconds(), entry.Who, entry.Credential, entry.Action, entry.Target, entry.Ward, entry.Outcome));

    /// <summary>Completes an entry that was written before the thing was done.</summary>
    public Task CompleteAsync(AuditEntry entry) =>
        database.WriteAsync(new Statement("UPDATE audit SET target = $2, ward = $3, outcome = $4 WHERE id = $1", entry.Id, entry.Target, entry.Ward, entry.Outcome));

    /// <summary>Newest first.</summary>
    public Task<List<AuditEntry>> ListAsync(AuditFilter filter, int limit) => database.QueryAsync(
        new Conditions().AndIn("ward", filter.Wards).And("who = ?", filter.Who).And("action = ?", filter.Action).And("id < ?", filter.Before)
            .Query("SELECT id, at, who, credential, action, target, ward, outcome FROM audit", "id DESC", limit),
        row => new AuditEntry(row.GetString(0), row.Time(1), row.GetString(2), row.TextOrNull(3), row.GetString(4), row.GetString(5), row.TextOrNull(6), row.GetString(7)));
}
