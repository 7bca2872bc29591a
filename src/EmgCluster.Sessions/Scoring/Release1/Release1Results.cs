using EmgCluster.Sessions.Views;

namespace EmgCluster.Sessions.Scoring.Release1;

/// <summary>
/// The figures that release 0.1.0 gave for a session that it closed. It stored none, so they are worked out once by its rules and stored
/// then. Nothing in this folder may change a result.
/// </summary>
internal static class Release1Results
{
    public static SessionStatus Status(Session session, IEnumerable<SessionEvent> events)
    {
        var totals = new OrderedDictionary<ChannelSeries, ChannelTotals>();
        var latest = new Dictionary<ChannelId, ChannelSeries>();
        foreach (var track in session.Tracks)
        {
            foreach (var series in track.Format.Channels.Select((_, channel) => ChannelSeries.Of(track, channel)))
            {
                totals.TryAdd(series, new ChannelTotals(series, session.Record.Plan));
                totals[series].StartTrack(track.Number);
                latest[series.Id] = series;
            }
        }

        var calibrations = new CalibrationLog();
        foreach (var lasting in events)
        {
            calibrations.Add(lasting);
            if (lasting.Type == SessionEventTypes.TrackOpened)
            {
                var opened = session.Tracks[lasting.Track!.Value - 1];
                opened.Format.Channels
                    .Select((_, channel) => totals[ChannelSeries.Of(opened, channel)])
                    .ToList()
                    .ForEach(channel => channel.StartTrack(opened.Number));
            }
            else if (FindingEvents.Counted(lasting) is { } finding)
            {
                var track = session.Tracks[lasting.Track!.Value - 1];
                var isCalibration = ChannelReport.IsWithin(calibrations.SpansOf(track, session.Clock), finding);
                totals[ChannelSeries.Of(track, track.Format.IndexOf(lasting.Channel!))]
                    .Add(new Bout(track.Number, calibrations.Count), finding, isCalibration);
            }
        }

        return StatusView.Around(
            session,
            [.. totals.Values.Select(channel => channel.Status(session.Record, session.Tracks, latest[channel.Key.Id] == channel.Key))]);
    }

    public static AnalysisReport Report(Session session, IEnumerable<SessionEvent> events)
    {
        var findings = ReportView.FindingsOf(events);
        var channels = ReportedChannel
            .Of(session)
            .ConvertAll(channel =>
            {
                var track = channel.Track;
                var report = ChannelReport.Build(
                    channel.OwnName,
                    channel.Series.Unit,
                    track.Format.Rate,
                    track.Length,
                    PlanRules.SettingsOf(session.Record.Plan, track),
                    findings[(track.Number, channel.OwnName)],
                    session.Ledger.Calibrations.SpansOf(track, session.Clock));
                return report with { Name = channel.Name, OffsetSeconds = session.Clock.OffsetOf(track) };
            });
        var made = AnalysisReport.Create(
            ReportView.SettingsOf(session) with { Engine = AnalysisEngine.First },
            channels,
            [.. Notes(session)]);
        return made with { Version = AnalysisEngine.FirstVersion };
    }

    private static IEnumerable<string> Notes(Session session) =>
        session.Record.Plan.Continues is { } earlier
            ? ReportNotes
                .OnSettings(session)
                .Prepend(
                    $"These samples came after session {earlier} had closed for its device's silence. "
                    + "Seconds count from the first of them.")
            : ReportNotes.OnSettings(session);
}
