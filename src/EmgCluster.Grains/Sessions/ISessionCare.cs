using EmgCluster.Contracts;
using EmgCluster.Sessions.Scoring;

namespace EmgCluster.Grains.Sessions;

/// <summary>
/// What a person at the bedside does to a session, beyond changing its plan.
/// Each call throws <see cref="RefusalException"/> if there is no such session.
/// </summary>
internal interface ISessionCare : IGrainWithStringKey
{
    /// <summary>Returns the note's event.</summary>
    /// <param name="corrects">The note whose text it replaces.</param>
    Task<SessionEvent> Annotate(string text, string? author, long? corrects);

    /// <param name="seconds">On the session's clock; null is the present.</param>
    Task<SessionMarker> Mark(MarkerDetail marker, double? seconds);

    /// <summary>Stores a device's markers, but for those that it has already.</summary>
    Task MarkFrom(string device, TimedMarker[] markers);

    Task<SessionStatus> Rate(VisitRatings ratings);

    Task<SessionStatus> Acknowledge(long alert);

    Task<SessionStatus> CallForHelp();

    Task<SessionStatus> RestartCount();

    Task<SessionStatus> Steer(Steering steering);

    Task<GoalSuggestion[]> SuggestGoals();

    /// <param name="channels">Null is every channel in use.</param>
    Task<CalibrationRun?> StartCalibration(ChannelId[]? channels);

    /// <summary>The one that has been neither accepted nor cancelled.</summary>
    Task<CalibrationRun?> GetCalibration();

    Task<CalibrationRun?> EndCalibration();

    Task<SessionStatus> AcceptCalibration(AcceptedCalibration accepted);

    Task<SessionStatus> CloseCalibration();
}

/// <param name="Track">With <paramref name="Seconds"/>, the sample that it marks; null is the present.</param>
[GenerateSerializer, Immutable, Alias("emg.TimedMarker")]
internal sealed record TimedMarker(MarkerDetail Marker, int? Track = null, double Seconds = 0);
