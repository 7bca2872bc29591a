using EmgCluster.Contracts;
using EmgCluster.Grains.Calibration;

namespace EmgCluster.Grains.Sessions;

/// <summary>What a person at the bedside does to a session, beyond changing its plan. Each throws <see cref="RefusalException"/> if there is no such session.</summary>
internal interface ISessionCare : IGrainWithStringKey
{
    /// <summary>Returns the note's event.</summary>
    Task<SessionEvent> Annotate(string text);

    Task<SessionStatus> Acknowledge(long alert);

    /// <param name="channels">Null is every channel in use.</param>
    Task<CalibrationRun?> StartCalibration(ChannelName[]? channels);

    /// <summary>The one that has been neither accepted nor cancelled.</summary>
    Task<CalibrationRun?> GetCalibration();

    Task<CalibrationRun?> EndCalibration();

    Task<SessionStatus> CloseCalibration();
}
