using EmgCluster.Analysis;
using EmgCluster.Analysis.Lab;
using EmgCluster.Contracts;
using EmgCluster.Grains.Sessions;
using EmgCluster.Server.Api;
using EmgCluster.Sessions.Views;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Server.Sessions;

/// <summary>A report, with the session that it is of.</summary>
internal sealed record SessionReport(Session Session, AnalysisReport Report, SessionOverview Overview)
{
    /// <summary>
    /// The session's markers are its events. They are on the session's clock, and may have been made since it was stored.
    /// </summary>
    public AnalysisReport Report { get; init; } = Report with
    {
        Events = Overview.Markers.Count > 0
            ? [.. Overview.Markers.Select(marker => new TrialEvent(marker.Seconds, marker.Label, marker.DurationSeconds))]
            : null,
    };
}

/// <summary>Gives a closed session's stored report, and builds an open one's from what is on disk.</summary>
internal sealed class SessionReporter(SessionLoader loader, ResultStore results, AnalysisStore analyses, IGrainFactory grains)
{
    /// <param name="analysis">The id of a further analysis; null for the session's own report.</param>
    /// <param name="result">The number of a result that a correction has replaced; null is the latest.</param>
    public async Task<SessionReport> ReportAsync(SessionRecord record, string? analysis = null, int? result = null)
    {
        var (session, events) = await Load(record);
        if (analysis is not null)
        {
            var further = await analyses.ReportAsync(record.Id, analysis)
                ?? throw new RefusalException(Refusal.NotFound, "The session has no such analysis.");
            return new SessionReport(session, ReportView.Placed(session, further), SessionOverview.Of(session, null, events));
        }

        if (result is null && session.Result is null)
        {
            return new SessionReport(session, ReportView.Of(session, events), SessionOverview.Of(session, session.Status(), events));
        }

        var chosen = result is null ? session.Result : (await results.ListAsync(record.Id)).Find(stored => stored.Number == result);
        var report = (chosen is null ? null : await results.ReportAsync(record.Id, chosen.Number))
            ?? throw new RefusalException(Refusal.NotFound, "The session has no such result.");
        return new SessionReport(session, report, SessionOverview.Of(session, StatusView.Relabelled(chosen!, session), events));
    }

    public async Task<(Session Session, List<SessionEvent> Events)> Load(SessionRecord record)
    {
        // The grain stores the result of a session that an earlier release closed.
        if (record.ClosedAt is not null)
        {
            await grains.GetGrain<ISessionGrain>(record.Id).GetStatus();
        }

        return await loader.LoadWithEvents(record);
    }
}
