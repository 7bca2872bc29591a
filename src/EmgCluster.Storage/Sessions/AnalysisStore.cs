using EmgCluster.Analysis;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Packing;

namespace EmgCluster.Storage.Sessions;

/// <summary>A further analysis of a session's stored samples. The session's own results stay as they are.</summary>
/// <param name="Author">Null without access control.</param>
/// <param name="Corrected">Its contractions are its author's marks.</param>
internal sealed record StoredAnalysis(string Id, DateTimeOffset CreatedAt, AnalysisSettings Settings, string? Author, bool Corrected);

internal sealed class AnalysisStore(Database database)
{
    /// <exception cref="WriteConflictException">The session has been erased.</exception>
    public Task AddAsync(string session, StoredAnalysis analysis, AnalysisReport report) =>
        database.WriteAsync(
            new Statement(
                "INSERT INTO analyses SELECT id, $2, $3, $4, '', $6, $7, $5 FROM sessions WHERE id = $1",
                session,
                analysis.Id,
                analysis.CreatedAt.ToUnixTimeMilliseconds(),
                StoredJson.Write(analysis.Settings),
                PackedReport.Of(report),
                analysis.Author,
                analysis.Corrected ? 1 : 0)
            {
                MustChange = true,
            });

    /// <summary>Newest first.</summary>
    public Task<List<StoredAnalysis>> ListAsync(string session, string? before, int limit) => database.QueryAsync(
        new Conditions().And("session = ?", session).And("id < ?", before)
            .Query("SELECT id, created_at, settings, author, corrected FROM analyses", "id DESC", limit),
        row => new StoredAnalysis(
            row.GetString(0), row.Time(1), StoredJson.Read<AnalysisSettings>(row.GetString(2)), row.TextOrNull(3), row.GetInt32(4) != 0));

    /// <summary>Null if the session has no such analysis.</summary>
    public async Task<AnalysisReport?> ReportAsync(string session, string id)
    {
        var reports = await database.QueryAsync(
            new Statement("SELECT packed_report, report FROM analyses WHERE session = $1 AND id = $2", session, id),
            row => row.IsDBNull(0) ? AnalysisJson.ReadReport(row.GetString(1)) : PackedReport.Read((byte[])row.GetValue(0)));
        return reports.SingleOrDefault();
    }
}
