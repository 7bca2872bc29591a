using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Packing;

namespace EmgCluster.Storage.Sessions;

/// <summary>Reads the figures of closed sessions. They are written through <see cref="SessionWrite"/>.</summary>
internal sealed class ResultStore(Database database)
{
    /// <summary>Newest first.</summary>
    public Task<List<SessionResult>> ListAsync(string session, int limit = int.MaxValue) => database.QueryAsync(
        new Conditions().And("session = ?", session).Query("SELECT number, at, reason, status FROM results", "number DESC", limit),
        row => new SessionResult(row.GetInt32(0), row.Time(1), row.TextOrNull(2), StoredJson.Read<SessionStatus>(row.GetString(3))));

    /// <summary>Null if the session has no such result.</summary>
    public async Task<AnalysisReport?> ReportAsync(string session, int number) => (await database.QueryAsync(
        new Statement("SELECT report FROM results WHERE session = $1 AND number = $2", session, number),
        row => PackedReport.Read((byte[])row.GetValue(0)))).SingleOrDefault();
}
