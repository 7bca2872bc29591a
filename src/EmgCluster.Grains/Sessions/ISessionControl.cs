using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Storage;
using EmgCluster.Storage.Samples;

namespace EmgCluster.Grains.Sessions;

/// <summary>
/// What the cluster itself, and not a dashboard, asks of a session grain. A session never calls a device, since devices wait on it.
/// </summary>
internal interface ISessionControl : IGrainWithStringKey
{
    /// <summary>
    /// Opens a session that claims its plan's devices. Each must then be told to join it.
    /// Repeating a start that has succeeded does nothing more.
    /// </summary>
    /// <exception cref="RefusalException">The plan is wrong, or another session claims the bed or one of the devices.</exception>
    Task<SessionStatus> Start(SessionRecord session);

    /// <summary>Opens an automatic session and its first track together.</summary>
    Task<Track> StartWith(SessionRecord session, TrackSource source, TrackTiming timing);

    /// <summary>Null if the session is not open.</summary>
    Task<Track?> AddTrack(TrackSource source, TrackTiming timing);

    /// <summary>Stores samples and what was found in them. Repeating a commit that has succeeded does nothing more.</summary>
    /// <exception cref="WriteConflictException">The track has moved on without this caller.</exception>
    Task<TrackTerms> Commit(TrackCommit commit);

    /// <summary>Null if there is no such session.</summary>
    Task<TrackTerms?> GetTerms();

    /// <summary>Raises an alert about a device whose samples are being refused, or kept out of the session.</summary>
    Task ReportFault(string device, string message);

    /// <summary>Replaces the session's ward, bed, person and plan with those of <paramref name="edited"/>.</summary>
    /// <exception cref="RefusalException">The plan is wrong, or another session claims the bed or one of the devices.</exception>
    /// <exception cref="WriteConflictException">
    /// The session was changed, or began to close, after <paramref name="edited"/> was read.
    /// </exception>
    Task<SessionStatus> Change(SessionRecord edited);

    /// <summary>Takes no new track from now on, and returns the devices that must seal theirs. It closes with the last of them.</summary>
    Task<string[]> BeginClose();

    /// <summary>Drops what it holds in memory, after its rows were deleted.</summary>
    Task Forget();

    /// <summary>Called every few seconds while it is not closed.</summary>
    Task<SessionNeeds> Sweep();
}

/// <summary>Everything that a track has gained since the commit named <paramref name="Before"/>.</summary>
[GenerateSerializer, Immutable, Alias("emg.TrackCommit")]
internal sealed record TrackCommit(long Before, TrackProgress Progress, IReadOnlyList<Chunk> Chunks)
{
    /// <summary>Where the device grain is.</summary>
    [Id(0)]
    public SiloAddress? From { get; init; }
}

/// <summary>What a session asks of a track's next samples.</summary>
/// <param name="WantedSettings">Null if they are to stay as they are.</param>
/// <param name="WantsLevels">A programme is to be scored on them.</param>
[GenerateSerializer, Immutable, Alias("emg.TrackTerms")]
internal sealed record TrackTerms(string Ward, AnalysisSettings? WantedSettings, bool WantsLevels);

/// <summary>What a session cannot do for itself.</summary>
/// <param name="Close">The reason, if it should be closed now.</param>
/// <param name="Delete">It is an upload that was cut short.</param>
/// <param name="AbsentDevices">Those that it claims and has no open track of. They may have missed the call to join it.</param>
[GenerateSerializer, Immutable, Alias("emg.SessionNeeds")]
internal sealed record SessionNeeds(TrackState? Close, bool Delete, string[] AbsentDevices);
