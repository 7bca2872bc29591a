namespace EmgCluster.Grains.Sessions;

internal sealed partial class SessionGrain
{
    /// <summary>Sweeps this far apart mean that the cluster or its database was away, which is no fault of the gateway.</summary>
    private static readonly TimeSpan MissedSweeps = TimeSpan.FromSeconds(10);

    /// <summary>When each device last committed, or else was first waited for by this activation.</summary>
    private readonly Dictionary<string, DateTimeOffset> _deviceHeardAt = [];
    private DateTimeOffset _heardAt = clock.GetUtcNow();
    private DateTimeOffset _sweptAt = clock.GetUtcNow();

    public async Task<SessionNeeds> Sweep()
    {
        if (await Find() is not { Record.Phase: not SessionPhase.Closed })
        {
            return new SessionNeeds(null, false, []);
        }

        var now = clock.GetUtcNow();
        if (now - _sweptAt > MissedSweeps)
        {
            _deviceHeardAt.Clear();
            _heardAt = now;
        }

        _sweptAt = now;
        var session = await After(swept => AlertOnSilence(swept, now));
        var record = session.Record;
        if (record.Phase == SessionPhase.Importing)
        {
            return new SessionNeeds(null, now - _heardAt >= options.AbandonedUpload, []);
        }

        news.Post(record.Ward, null, session.Status(), null);
        var patience = options.Silence * (record.Plan.Automatic ? 1 : GrainOptions.StartedSessionPatience);
        TrackState? close =
            now - _heardAt >= patience ? TrackState.Silent
            : record.Phase == SessionPhase.Closing ? TrackState.Cut
            : null;
        var absent = record.Plan.Automatic
            ? []
            : record.Plan.Devices.Where(device => !session.Tracks.Any(track => track.IsOpen && track.Device == device));
        return new SessionNeeds(close, false, [.. absent]);
    }

    private void AlertOnSilence(Session session, DateTimeOffset now)
    {
        var awaited = session.Record.Phase == SessionPhase.Open ? session.Record.Plan.Devices : [];
        foreach (var device in _deviceHeardAt.Keys.Where(device => !awaited.Contains(device)))
        {
            _deviceHeardAt.Remove(device);
        }

        foreach (var device in awaited)
        {
            var isNew = _deviceHeardAt.TryAdd(device, now);
            if (!isNew && now - _deviceHeardAt[device] >= options.SilenceAlert)
            {
                session.AlertSilent(device);
            }
        }
    }
}
