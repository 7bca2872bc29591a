using System.Text.Json.Serialization;

namespace EmgCluster.Sessions.Plans;

/// <summary>What a session is to record and how. It is stored as JSON, so a new member needs a default and no migration.</summary>
internal sealed record SessionPlan
{
    /// <summary>It began because a device streamed. It claims no device, and closes when its stream ends.</summary>
    public bool Automatic { get; init; }

    public IReadOnlyList<string> Devices { get; init; } = [];

    /// <summary>The session that had closed when these samples arrived.</summary>
    public string? Continues { get; init; }

    /// <summary>
    /// It holds a backlog, which was taken before the device's present wearer had it. It stays automatic, whoever it is given to.
    /// </summary>
    public bool IsLate { get; init; }

    /// <summary>Null unless it was made from a file.</summary>
    public UploadSource? Upload { get; init; }

    /// <summary>Who started or assigned it; null without access control.</summary>
    public string? Clinician { get; init; }

    public AnalysisSettings Settings { get; init; } = AnalysisSettings.Default;

    public IReadOnlyList<ChannelSetup> Channels { get; init; } = [];

    /// <summary>Its targets are also in <see cref="Settings"/>, so that reports judge by them.</summary>
    public Prescription? Prescription { get; init; }

    /// <summary>With the goals that it has now. The ledger has those that each step was done with.</summary>
    public Programme? Programme { get; init; }

    /// <summary>Every other session whose calibration it has ever used, so that erasing that session can find the copies.</summary>
    public IReadOnlyList<string> BorrowedFrom { get; init; } = [];

    /// <summary>How many times it has been changed. An edit that began from an earlier edition is refused.</summary>
    public int Edition { get; init; }

    /// <summary>Somebody is at the bedside, so alerts have someone to call.</summary>
    [JsonIgnore]
    public bool IsLive => !IsLate && Upload is null;

    /// <summary>
    /// The plan for samples that came after this plan's session had ended. It keeps the targets, but asks for no number of repetitions.
    /// </summary>
    public SessionPlan ForLateSamples(string session, string device) => new()
    {
        Automatic = true,
        IsLate = true,
        Continues = session,
        Clinician = Clinician,
        Devices = [.. Devices.Union([device])],
        Settings = Settings,
        Channels = [.. Channels.Select(setup => setup with { InUse = null })],
    };

    public ChannelSetup SetupOf(ChannelId channel) => SetupOf(channel.Device, channel.Channel);

    /// <summary>An empty setup if nothing is known of the channel.</summary>
    public ChannelSetup SetupOf(string device, string channel) =>
        Channels.FirstOrDefault(setup => setup.Device == device && setup.Channel == channel) ?? new ChannelSetup(device, channel);

    /// <summary>Once any channel has a muscle, those without one are taken to have no electrodes.</summary>
    public bool Uses(ChannelSetup setup) =>
        Devices.Contains(setup.Device)
        && (setup.InUse
            ?? (setup.Muscle is not null || !Channels.Any(other => other.Muscle is not null && Devices.Contains(other.Device))));

    /// <summary>
    /// False for the track of an upload's activated channels, which are kept for a further analysis and have no findings.
    /// </summary>
    public bool Analyses(Track track) => Upload?.TimingChannels.Contains(track.Format.Channels[0]) != true;

    /// <summary>The settings for one device's channels, with their own references.</summary>
    public AnalysisSettings SettingsFor(string device) => Channels
        .Where(setup => setup.Device == device && setup.References is not null)
        .Aggregate(Settings, (settings, setup) => settings.WithChannel(setup.Channel, setup.References!));
}

/// <summary>What a session keeps of the file that it was made from.</summary>
/// <param name="Warnings">What the reader said of the file.</param>
/// <param name="TimingChannels">The file's activated channels.</param>
internal sealed record UploadSource(IReadOnlyList<string> Warnings, IReadOnlyList<string> TimingChannels)
{
    /// <summary>An upload passes through a device of its own, which is at no bedside.</summary>
    public const string DevicePrefix = "upload:";

    public static bool IsDevice(string device) => device.StartsWith(DevicePrefix, StringComparison.Ordinal);
}
