using EmgCluster.Contracts;
using EmgCluster.Grains.Live;
using EmgCluster.Storage;
using EmgCluster.Storage.Sessions;
using Microsoft.Extensions.Logging;
using Orleans.Placement;

namespace EmgCluster.Grains.Sessions;

/// <summary>The only writer of a session. It answers nothing that is not on disk.</summary>
[PreferLocalPlacement, GrainType("emg.session"), CollectionAgeLimit(Minutes = 2)]
internal sealed partial class SessionGrain(
    SessionLoader loader,
    SessionStore sessions,
    EventStore events,
    LiveNews news,
    Telemetry telemetry,
    GrainOptions options,
    TimeProvider clock,
    ILogger<SessionGrain> logger) : Grain, ISessionGrain, ISessionControl
{
    private const int LargestStreamBacklog = 2000;

    /// <summary>Sweeps this far apart mean that the cluster or its database was away, which is no fault of the gateway.</summary>
    private static readonly TimeSpan MissedSweeps = TimeSpan.FromSeconds(10);

    private Session? _session;
    private Outbox<SessionEvent>? _stream;
    private DateTimeOffset _heardAt = clock.GetUtcNow(), _sweptAt = clock.GetUtcNow();

    private string Id => this.GetPrimaryKeyString();

    public async Task<SessionStatus?> GetStatus() => (await Find())?.Status();

    public async Task<IReadOnlyList<SessionEvent>> GetEvents(long after, int limit) => await events.PageAsync(Id, after, limit);

    public async Task<string?> GetWard() => (await Find())?.Record.Ward;

    public async Task<SessionStatus> Start(SessionRecord session)
    {
        PlanRules.Check(session.Plan, []);
        return await SavePlan(Session.Start(session, clock));
    }

    public async Task<Track> StartWith(SessionRecord session, TrackSource source)
    {
        var started = Session.Start(session, clock);
        var track = started.AddTrack(source);
        await Save(started);
        return track;
    }

    public async Task<Track?> AddTrack(TrackSource source)
    {
        if (await Find() is not { Record.Phase: SessionPhase.Open } session || !session.Record.Plan.Devices.Contains(source.Device))
        {
            return null;
        }

        var track = session.AddTrack(source);
        await Save(session);
        return track;
    }

    public async Task<CommitReply> Commit(TrackCommit commit)
    {
        _heardAt = clock.GetUtcNow();
        var (session, started) = (await Find(), clock.GetTimestamp());
        var cursor = session?.Tracks.ElementAtOrDefault(commit.Track - 1)?.Cursor;
        if (cursor is { State: TrackState.Open } && cursor.Token == commit.Before)
        {
            _deviceHeardAt[session!.Tracks[commit.Track - 1].Device] = _heardAt;
            session.Apply(commit);
            await Save(session);
            Count(session, commit, clock.GetElapsedTime(started));

            // Several devices might pull it different ways.
            if (this.IsAwayFrom(commit.From) && session.Tracks.Where(track => track.IsOpen).DistinctBy(track => track.Device).Count() == 1)
            {
                this.MoveTo(commit.From);
            }
        }
        else if (cursor?.Token != commit.Cursor.Token)
        {
            // Either of us may be the stale one.
            _session = null;
            throw new WriteConflictException();
        }

        return new CommitReply(session!.Record.Ward, session.WantedSettings(commit.Track));
    }

    public async Task<SessionStatus> Change(SessionRecord edited)
    {
        var session = await Require();
        if (edited.Plan.Edition != session.Record.Plan.Edition || edited.Phase != session.Record.Phase)
        {
            throw new WriteConflictException();
        }

        PlanRules.Check(edited.Plan, session.Tracks);
        session.Change(edited);
        _heardAt = clock.GetUtcNow();
        return await SavePlan(session);
    }

    public async Task<string[]> BeginClose()
    {
        var session = await Require();
        if (session.Record.Phase == SessionPhase.Open)
        {
            session.BeginClose();
            await Save(session);
        }

        return [.. session.Tracks.Where(track => track.IsOpen).Select(track => track.Device).Distinct()];
    }

    public Task Forget()
    {
        _session = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public async Task<TrackState?> Sweep()
    {
        if (await Find() is not { Record.Phase: not SessionPhase.Closed } session)
        {
            return null;
        }

        var now = clock.GetUtcNow();
        await AlertOnSilence(now, afterOutage: now - _sweptAt > MissedSweeps);
        (_heardAt, _sweptAt) = (now - _sweptAt > MissedSweeps ? now : _heardAt, now);
        news.Post(session.Record.Ward, null, session.Status(), null);
        var patience = options.Silence * (session.Record.Plan.Automatic ? 1 : GrainOptions.StartedSessionPatience);
        return now - _heardAt >= patience ? TrackState.Silent : session.Record.Phase == SessionPhase.Closing ? TrackState.Cut : null;
    }

    private async ValueTask<Session?> Find() => _session ??= await loader.Load(Id);

    private async Task<Session> Require() => await Find() ?? throw new RefusalException(Refusal.NotFound, "There is no such session.");

    private async Task<SessionStatus> SavePlan(Session session)
    {
        try
        {
            await Save(session);
            return session.Status();
        }
        catch (WriteConflictException)
        {
            throw new RefusalException(Refusal.Conflict, "One of the devices is in another open session. End that session first.");
        }
    }

    private async Task Save(Session session)
    {
        var (write, raised) = session.TakeChanges();
        _session = null;
        await sessions.SaveAsync(write);
        _session = session;
        if (raised.Count > 0)
        {
            Announce(session, raised);
        }
    }

    private void Announce(Session session, List<SessionEvent> raised)
    {
        _stream ??= new(LargestStreamBacklog, batch => this.GetStreamProvider(EmgStreams.Provider).SessionStream(Id).OnNextBatchAsync(batch), logger.StreamFailed);
        _stream.Post(raised);

        // The device has already told the ward of each change of grade, which moves no total.
        if (raised.FindAll(lasting => lasting.Type != SessionEventTypes.Grade) is { Count: > 0 } untold)
        {
            news.Post(session.Record.Ward, null, session.Status(), untold);
        }

        if (raised[0].Type == SessionEventTypes.Opened)
        {
            logger.SessionOpened(Id);
        }

        if (raised[^1].Type == SessionEventTypes.Closed)
        {
            logger.SessionClosed(Id);
        }
    }

    private void Count(Session session, TrackCommit commit, TimeSpan duration)
    {
        telemetry.CommitDuration.Record(duration.TotalSeconds);
        if (session.Record.Plan.Continues is not null)
        {
            telemetry.LateSamples.Add(commit.Chunks.Sum(chunk => (long)chunk.Count) * session.Tracks[commit.Track - 1].Format.Channels.Count);
        }
    }
}
