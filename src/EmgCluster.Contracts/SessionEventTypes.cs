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
}
