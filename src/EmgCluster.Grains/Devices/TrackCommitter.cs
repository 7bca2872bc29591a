using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Grains.Channels;
using EmgCluster.Grains.Sessions;
using EmgCluster.Storage;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Devices;

/// <summary>
/// Hands a track's commits to its session, one at a time, and repeats each until it is on disk. Nothing here runs in the background
/// but the call itself. <see cref="WriteConflictException"/> means that another activation has written the track.
/// </summary>
internal sealed class TrackCommitter(Track stored, DeviceServices services)
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(500);

    private readonly ISessionControl _session = services.Grains.GetGrain<ISessionControl>(stored.Session);
    private TrackCommit? _commit;
    private Task<TrackTerms>? _call;
    private DateTimeOffset _retryAt;

    public Track Stored { get; private set; } = stored;

    /// <summary>The session's ward, as of the last commit or <see cref="Locate"/>.</summary>
    public string Ward { get; private set; } = EmgStreams.DefaultWard;

    public bool WantsLevels { get; private set; }

    public bool IsBusy => _commit is not null;

    /// <summary>How many samples the commit under way holds.</summary>
    public long Samples { get; private set; }

    public async Task Locate() => Follow(await _session.GetTerms() ?? throw new WriteConflictException());

    public void Start(TrackCommit commit, long samples)
    {
        _commit = commit with { From = services.Silo.SiloAddress };
        Samples = samples;
        _call = _session.Commit(_commit);
    }

    /// <summary>Never waits. If a commit has just finished, returns the new settings that the session wants, if any.</summary>
    public AnalysisSettings? Poll()
    {
        if (_call is null)
        {
            _call = _commit is not null && services.Clock.GetUtcNow() >= _retryAt ? _session.Commit(_commit) : null;
        }
        else if (_call.IsCompletedSuccessfully)
        {
            return Complete(_call.Result);
        }
        else if (_call.IsCompleted)
        {
            Fail(_call.Exception?.InnerException);
        }

        return null;
    }

    /// <summary>Waits for the commit under way, trying it once more if it has failed. Returns what <see cref="Poll"/> does.</summary>
    public async ValueTask<AnalysisSettings?> Finish()
    {
        if (_commit is null)
        {
            return null;
        }

        try
        {
            return Complete(await (_call ??= _session.Commit(_commit)));
        }
        catch (Exception failure)
        {
            Fail(failure);
            throw;
        }
    }

    private AnalysisSettings? Complete(TrackTerms terms)
    {
        services.Telemetry.Backlog.Add(-Samples);
        Stored = _commit!.Progress.ApplyTo(Stored);
        Samples = 0;
        _commit = null;
        _call = null;
        Follow(terms);
        if (!Stored.IsOpen)
        {
            Task.WhenAll(services.Grains.ChannelsOf(Stored).Select(channel => channel.Discard())).Ignore();
        }

        return terms.WantedSettings;
    }

    private void Follow(TrackTerms terms)
    {
        Ward = terms.Ward;
        WantsLevels = terms.WantsLevels;
    }

    private void Fail(Exception? failure)
    {
        _call = null;
        _retryAt = services.Clock.GetUtcNow() + RetryDelay;
        services.Telemetry.FailedCommits.Add(1);
        if (failure is WriteConflictException)
        {
            throw new WriteConflictException();
        }
    }
}
