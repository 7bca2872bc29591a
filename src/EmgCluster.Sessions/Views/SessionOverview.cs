namespace EmgCluster.Sessions.Views;

/// <summary>What a report of a session has beyond that of a file.</summary>
/// <param name="Status">
/// Its figures are the totals of the report's channels. Null for a further analysis, which the scores do not rest on.
/// </param>
/// <param name="ZeroAt">When the session's clock starts: at its earliest sample.</param>
/// <param name="Rows">One for each muscle, however many tracks it came in.</param>
internal sealed record SessionOverview(
    string Id,
    string? Person,
    DateTimeOffset ZeroAt,
    SessionStatus? Status,
    IReadOnlyList<ReportRow> Rows,
    IReadOnlyList<PhaseSpan> Phases,
    IReadOnlyList<SessionMarker> Markers)
{
    /// <param name="events">Those of the session that are markers, with or without others.</param>
    public static SessionOverview Of(Session session, SessionStatus? status, IEnumerable<SessionEvent> events) =>
        new(
            session.Record.Id,
            session.Record.Person,
            session.Clock.ZeroAt,
            status,
            SignalRow.Aligned(session.Record.Plan, ReportedChannel.Of(session), session.Clock).ConvertAll(ReportRow.Of),
            PhasesOf(session),
            [
                .. events
                    .Where(lasting => lasting.Type == SessionEventTypes.Marker)
                    .Select(marker => SessionMarker.Of(marker, session.Clock))
                    .OrderBy(marker => marker.Seconds),
            ]);

    private static List<PhaseSpan> PhasesOf(Session session)
    {
        var clock = session.Clock;
        var end = clock.End.Seconds;
        var phases = session.Scores.Phases;
        var calibrations = session.Tracks
            .SelectMany(track => session.Scores.PhasesOf(track).Calibrations.Select(span => (
                From: clock.TimeOf(track, new TrackPosition(span.Start)).Seconds,
                To: clock.TimeOf(track, new TrackPosition(span.End)).Seconds)))
            .ToList();
        var edges = phases
            .Select(phase => phase.From.Seconds)
            .Concat(calibrations.SelectMany(span => new[] { span.From, span.To }))
            .Where(edge => edge > 0 && edge < end)
            .Append(0)
            .Append(end)
            .Distinct()
            .Order()
            .ToList();

        var spans = new List<PhaseSpan>();
        foreach (var (from, to) in edges.Zip(edges.Skip(1)))
        {
            var phase = calibrations.Exists(span => span.From <= from && from < span.To)
                ? new Phase(PhaseKind.Calibration, default)
                : phases.Last(each => each.From.Seconds <= from);
            var span = new PhaseSpan(JsonName.Of(phase.Kind), from, to, phase.Step);
            if (spans is [.., var last] && (last.Kind, last.Step) == (span.Kind, span.Step))
            {
                spans[^1] = last with { EndSeconds = to };
            }
            else
            {
                spans.Add(span);
            }
        }

        return spans;
    }
}

/// <param name="Parts">Its places in the report's channels, earliest first.</param>
internal sealed record ReportRow(
    string Name,
    string Device,
    string Channel,
    string? Muscle,
    string? Side,
    string? Unit,
    IReadOnlyList<int> Parts)
{
    public static ReportRow Of(SignalRow row) =>
        new(
            row.Name,
            row.Setup.Device,
            row.Setup.Channel,
            row.Setup.Muscle,
            row.Setup.Side,
            row.Series.Unit,
            [.. row.Parts.Select(part => part.Place)]);
}

/// <param name="Kind"><c>waiting</c>, <c>calibration</c>, <c>exercise</c>, <c>rest</c> or <c>pause</c>.</param>
/// <param name="Step">Its place among the programme's steps, as they were run.</param>
internal sealed record PhaseSpan(string Kind, double StartSeconds, double EndSeconds, int? Step);
