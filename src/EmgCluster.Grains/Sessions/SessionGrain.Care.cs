using EmgCluster.Contracts;
using EmgCluster.Sessions.Scoring;

namespace EmgCluster.Grains.Sessions;

internal sealed partial class SessionGrain : ISessionCare
{
    public Task<SessionEvent> Annotate(string text, string? author, long? corrects) =>
        Do(session => session.Annotate(text, new NoteDetail(author, corrects)));

    public Task<SessionMarker> Mark(MarkerDetail marker, double? seconds) => Do(session =>
    {
        var latest = session.Clock.TimeOf(session.Now).Seconds + FrameTimes.LiveSeconds;
        if (seconds is null)
        {
            session.RequireOpen();
        }
        else if (!(seconds >= 0 && seconds <= latest))
        {
            throw new RefusalException(
                Refusal.Invalid,
                FormattableString.Invariant($"seconds must lie within the session, from 0 to {latest - FrameTimes.LiveSeconds:0.###}."));
        }

        return session.Mark(marker, seconds is { } at ? session.Clock.MomentOf(new SessionTime(at)) : session.Now)!;
    });

    public Task MarkFrom(string device, TimedMarker[] markers) =>
        After(session =>
            Array.ForEach(markers, timed =>
                session.Mark(timed.Marker, timed.Track is null ? session.Now : new Moment(timed.Track, timed.Seconds), device)));

    public Task<SessionStatus> Rate(VisitRatings ratings) => StatusAfter(session => session.Rate(ratings));

    public Task<SessionStatus> Acknowledge(long alert) => StatusAfter(session => session.Acknowledge(alert));

    public Task<SessionStatus> CallForHelp() => StatusAfter(SessionAlerts.CallForHelp);

    public Task<SessionStatus> RestartCount() => StatusAfter(SessionSteering.RestartCount);

    public Task<SessionStatus> Steer(Steering steering) => StatusAfter(session => session.Steer(steering));

    public Task<GoalSuggestion[]> SuggestGoals() => Do(GoalSuggestion.For);

    public async Task<CalibrationRun?> StartCalibration(ChannelId[]? channels) =>
        (await After(session => session.StartCalibration(channels))).Ledger.Calibrations.Pending;

    public async Task<CalibrationRun?> GetCalibration() => (await Require()).Ledger.Calibrations.Pending;

    public async Task<CalibrationRun?> EndCalibration() => (await After(SessionCalibration.EndCalibration)).Ledger.Calibrations.Pending;

    public Task<SessionStatus> AcceptCalibration(AcceptedCalibration accepted) =>
        StatusAfter(session => session.AcceptCalibration(accepted));

    public Task<SessionStatus> CloseCalibration() => StatusAfter(SessionCalibration.CloseCalibration);
}
