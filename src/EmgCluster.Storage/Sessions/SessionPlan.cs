using EmgCluster.Analysis;
using EmgCluster.Contracts;

namespace EmgCluster.Storage.Sessions;

/// <summary>What a session is to record and how. It is stored as JSON, so a new member needs a default and no migration.</summary>
internal sealed record SessionPlan
{
    /// <summary>It began because a device streamed. It claims no device, and closes when its stream ends.</summary>
    public bool Automatic { get; init; }

    public IReadOnlyList<string> Devices { get; init; } = [];

    /// <summary>The session that had closed for silence when these samples arrived.</summary>
    public string? Continues { get; init; }

    public AnalysisSettings Settings { get; init; } = AnalysisSettings.Default;

    public IReadOnlyList<ChannelSetup> Channels { get; init; } = [];

    /// <summary>Its targets are also in <see cref="Settings"/>, so that reports judge by them.</summary>
    public Prescription? Prescription { get; init; }

    /// <summary>How many times it has been changed. An edit that began from an earlier edition is refused.</summary>
    public int Edition { get; init; }

    /// <summary>An empty setup if nothing is known of the channel.</summary>
    public ChannelSetup SetupOf(string device, string channel) =>
        Channels.FirstOrDefault(setup => setup.Device == device && setup.Channel == channel) ?? new ChannelSetup(device, channel);

    /// <summary>Once any channel has a muscle, those without one are taken to have no electrodes.</summary>
    public bool Uses(ChannelSetup setup) =>
        Devices.Contains(setup.Device) && (setup.Muscle is not null || !Channels.Any(other => other.Muscle is not null && Devices.Contains(other.Device)));

    /// <summary>The settings for one device's channels, with their own references.</summary>
    public AnalysisSettings SettingsFor(string device) => Channels
        .Where(setup => setup.Device == device && setup.References is not null)
        .Aggregate(Settings, (settings, setup) => settings.WithChannel(setup.Channel, setup.References!));
}
