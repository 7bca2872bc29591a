using System.Text.Json;
using EmgCluster.Analysis;
using EmgCluster.Grains;
using EmgCluster.Grains.Calibration;
using EmgCluster.Reports;
using EmgCluster.Server.Sessions;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Server.Review;

/// <param name="Settings">As for <c>emg analyze --settings</c>. What is left out is as the session had it.</param>
[System.Text.Json.Serialization.JsonUnmappedMemberHandling(System.Text.Json.Serialization.JsonUnmappedMemberHandling.Disallow)]
internal sealed record AnalysisRequest(JsonElement? Settings);

/// <summary>Analyses a closed session's samples again, with any detector, and keeps the report beside the original.</summary>
internal sealed class Reanalysis(TrackStore tracks, EventStore events, SampleLog log, AnalysisStore analyses, ReviewQueue queue, TimeProvider clock)
{
    public async Task<StoredAnalysis> Run(SessionRecord session, AnalysisRequest request, CancellationToken cancellation)
    {
        if (session.ClosedAt is null)
        {
            throw new RefusalException(Refusal.Conflict, "The session is still open. End it first.");
        }

        var all = await tracks.OfSessionAsync(session.Id);
        using var recording = new SessionRecording(all, log);
        var settings = AnalysisJson.ReadSettings(request.Settings?.GetRawText() ?? "{}", SessionReporter.SettingsOf(session, all));
        var calibrations = new CalibrationLog();
        await foreach (var stored in events.ReadAsync(session))
        {
            calibrations.Add(stored);
        }

        var spans = ReportedChannel.Of(all).ToDictionary(channel => channel.Name, channel => calibrations.SpansOf(channel.Track.Number));
        var report = await queue.Run(() => RecordingAnalyzer.Analyze(recording, settings, null, null, spans, cancellation), cancellation);
        var now = clock.StoredNow();
        var analysis = new StoredAnalysis(SessionRecord.NewId(now), now, settings);
        await analyses.AddAsync(session.Id, analysis, report);
        return analysis;
    }
}
