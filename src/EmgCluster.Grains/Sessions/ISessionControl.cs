using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Storage;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Sessions;

/// <summary>What the cluster itself, and not a dashboard, asks of a session grain. A session never calls a device, since devices wait on it.</summary>
internal interface ISessionControl : IGrainWithStringKey
{
    /// <summary>Opens a session that claims its plan's devices. Each must then be told to join it.</summary>
    /// <exception cref="RefusalException">The plan is wrong, or another session claims one of the devices.</exception>
    Task<SessionStatus> Start(SessionRecord session);

    /// <summary>Opens an automatic session and its first track together.</summary>
    Task<Track> StartWith(SessionRecord session, TrackSource source);

    /// <summary>Null if the session is not open.</summary>
    Task<Track?> AddTrack(TrackSource source);

    /// <summary>Stores samples and what was found in them. Repeating a commit that has succeeded does nothing more.</summary>
    /// <exception cref="WriteConflictException">The track has moved on without this caller.</exception>
    Task<CommitReply> Commit(TrackCommit commit);

    /// <summary>Null if there is no such session.</summary>
    Task<string?> GetWard();

    /// <summary>Replaces the session's ward, bed, person and plan with those of <paramref name="edited"/>.</summary>
    /// <exception cref="RefusalException">The plan is wrong, or another session claims one of the devices.</exception>
    /// <exception cref="WriteConflictException">The session was changed, or began to close, after <paramref name="edited"/> was read.</exception>
    Task<SessionStatus> Change(SessionRecord edited);

    /// <summary>Takes no new track from now on, and returns the devices that must seal theirs. It closes with the last of them.</summary>
    Task<string[]> BeginClose();

    /// <summary>Drops what it holds in memory, after its rows were deleted.</summary>
    Task Forget();

    /// <summary>Called every few seconds while it is not closed. Returns the reason if it should be closed now.</summary>
    Task<TrackState?> Sweep();
}

/// <summary>Everything that a track has gained since the commit named <paramref name="Before"/>.</summary>
/// <param name="Track">The track's number.</param>
[GenerateSerializer, Immutable]
internal sealed record TrackCommit(int Track, long Before, TrackCursor Cursor, IReadOnlyList<Chunk> Chunks, IReadOnlyList<ChannelFinding> Findings, IReadOnlyList<SettingsChange> NewSettings)
{
    /// <summary>Where the device grain is.</summary>
    [Id(0)]
    public SiloAddress? From { get; init; }

    public Track ApplyTo(Track track) => track with { Cursor = Cursor, Settings = NewSettings.Count == 0 ? track.Settings : track.Settings.Concat(NewSettings).ToArray() };
}

[GenerateSerializer, Immutable]
internal sealed record ChannelFinding(int Channel, Finding Finding);

/// <param name="WantedSettings">The settings for the track's next samples, if they differ from its last.</param>
[GenerateSerializer, Immutable]
internal sealed record CommitReply(string Ward, AnalysisSettings? WantedSettings);
