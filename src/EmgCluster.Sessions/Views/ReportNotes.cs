using static System.FormattableString;

namespace EmgCluster.Sessions.Views;

/// <summary>What a reader must know of a session as a whole.</summary>
internal static class ReportNotes
{
    /// <summary>Devices on one clock agree to within this, unless a note says otherwise.</summary>
    private const double AlignedSeconds = 0.025;

    public static IEnumerable<string> Of(Session session) =>
        OnOrigin(session.Record)
            .Concat(session.Record.Plan.Upload?.Warnings ?? [])
            .Concat(OnSettings(session))
            .Concat(OnTracks(session))
            .Concat(OnMvcs(session.Record.Plan));

    public static IEnumerable<string> OnSettings(Session session)
    {
        foreach (var track in session.Tracks)
        {
            if (track.Settings.Count > 1)
            {
                var times = string.Join(
                    ", ",
                    track.Settings.Skip(1).Select(change => Invariant($"{change.Position / track.Format.Rate:0.##} s")));
                yield return $"The settings for {track.Device} changed at {times}. "
                    + "Each contraction was found with those then in force, and is judged by the last.";
            }

            if (PlanRules.FaultIn(session.Record.Plan.SettingsFor(track.Device), track.Format) is { } fault)
            {
                yield return $"The session's settings were not used for {track.Device}. {fault}";
            }
        }
    }

    private static IEnumerable<string> OnOrigin(SessionRecord session)
    {
        if (session.ClosedAt is null)
        {
            yield return "The session is still open, so this report is not final.";
        }

        if (session.Plan.Continues is { } earlier)
        {
            yield return $"These samples came after session {earlier} had closed. Seconds count from the first of them.";
        }
    }

    private static IEnumerable<string> OnTracks(Session session)
    {
        foreach (var track in session.Tracks)
        {
            if (track.Cursor.State == TrackState.Superseded)
            {
                var seconds = session.Clock.OffsetOf(track) + track.Seconds;
                yield return Invariant($"The server was upgraded at {seconds:0.#} s, ")
                    + $"and the analysis of {track.Device} began again there under its new rules.";
            }

            // Drift shows only against another track or a marker, but any export may be laid beside one.
            if (track.Timing.DriftSeconds is var drift && Math.Abs(drift) > AlignedSeconds)
            {
                var percent = 100 * Math.Abs(drift) / track.Seconds;
                var (ran, shown) = drift < 0 ? ("fast", "later") : ("slow", "earlier");
                yield return Invariant($"The clock of {track.Device} drifted: it ran {percent:0.0#}% {ran}, ")
                    + Invariant($"so its last samples are shown {1000 * Math.Abs(drift):0} ms {shown} than they were taken.");
            }
        }
    }

    private static IEnumerable<string> OnMvcs(SessionPlan plan) =>
        from setup in plan.Channels
        let doubt = ChannelStatusView.MvcDoubt(setup)
        where doubt is not null
        select $"{setup.Muscle ?? setup.Channel}: {doubt}";
}
