namespace EmgCluster.Contracts;

/// <summary>The values of <see cref="SessionEvent.Type"/>.</summary>
public static class SessionEventTypes
{
    public const string Opened = "opened";

    /// <summary>A device's samples have begun to arrive, for the first time or in a new stream.</summary>
    public const string TrackOpened = "trackOpened";

    /// <summary>The session's plan, person or bed was changed.</summary>
    public const string Changed = "changed";

    /// <summary>No result follows: the report is final.</summary>
    public const string Closed = "closed";

    /// <summary>The session's settings do not suit a device's rate or channels, so that device is analysed with the defaults.</summary>
    public const string SettingsRefused = "settingsRefused";

    /// <summary>Activity has begun. This is passing news, and has no sequence number.</summary>
    public const string Onset = "onset";

    public const string Contraction = "contraction";

    public const string Artifact = "artifact";

    public const string Quality = "quality";

    public const string Grade = "grade";

    public const string Repetition = "repetition";

    public const string FatigueAlert = "fatigueAlert";

    /// <summary>The message is a person's note. It may follow <see cref="Closed"/>.</summary>
    public const string Note = "note";

    /// <summary>A <see cref="SessionAlert"/> stands from here. The detail of this and the next two has its id as <c>alert</c>, and its <c>kind</c>.</summary>
    public const string AlertRaised = "alertRaised";

    public const string AlertAcknowledged = "alertAcknowledged";

    public const string AlertCleared = "alertCleared";

    /// <summary>Contractions are maximal efforts from here, and no repetitions.</summary>
    public const string CalibrationStarted = "calibrationStarted";

    /// <summary>The efforts are over.</summary>
    public const string CalibrationEnded = "calibrationEnded";

    /// <summary>The calibration was accepted or cancelled.</summary>
    public const string CalibrationClosed = "calibrationClosed";
}
