using EmgCluster.Analysis;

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

    /// <summary>The settings for one device's channels, with their own references.</summary>
    public AnalysisSettings SettingsFor(string device) => Channels
        .Where(setup => setup.Device == device && setup.References is not null)
        .Aggregate(Settings, (settings, setup) => settings.WithChannel(setup.Channel, setup.References!));
}

/// <summary>What is known of one channel of one device.</summary>
internal sealed record ChannelSetup(string Device, string Channel)
{
    public ChannelSettings? References { get; init; }
}
