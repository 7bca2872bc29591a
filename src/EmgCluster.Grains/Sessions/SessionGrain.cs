using EmgCluster.Contracts;
using EmgCluster.Grains.Live;
using EmgCluster.Sessions.Scoring;
using EmgCluster.Storage;
using EmgCluster.Storage.Samples;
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
    ConclusionGate conclusions,
    LiveNews news,
    Telemetry telemetry,
    GrainOptions options,
    TimeProvider clock,
    ILogger<SessionGrain> logger) : Grain, ISessionGrain, ISessionControl
{
    private const int LargestStreamBacklog = 2000;

    /// <summary>A session that was read again for its past keeps that for this long, since one change of plan is seldom the last.</summary>
    private static readonly TimeSpan PastKeptFor = TimeSpan.FromMinutes(5);

    private Session? _session;
    private DateTimeOffset _pastKeptUntil;
    private Outbox<SessionEvent>? _stream;
    private IGrainTimer? _cueTimer;

    private string Id => this.GetPrimaryKeyString();

    public async Task<SessionStatus?> GetStatus() => (await Find())?.Status();

    public async Task<IReadOnlyList<SessionEvent>> GetEvents(long after, int limit) => await events.PageAsync(Id, after, limit);

    public async Task<TrackTerms?> GetTerms() =>
        await Find() is { } session ? new TrackTerms(session.Record.Ward, null, session.Scores.WantsLevels) : null;

    public async Task<SessionStatus> Start(SessionRecord session)
    {
        if (await Find() is { } known)
        {
            return known.Status();
        }

        PlanRules.Check(session.Plan, []);
        var started = Session.Start(session, clock);
        return (await Claiming(Save(started, []))).Status();
    }

    public async Task<Track> StartWith(SessionRecord session, TrackSource source, TrackTiming timing)
    {
        var started = Session.Start(session, clock);
        var track = started.AddTrack(source, timing);
        await Save(started, []);
        return track;
    }

    public async Task<Track?> AddTrack(TrackSource source, TrackTiming timing) =>
        await Find() is { Record: { Phase: SessionPhase.Open or SessionPhase.Importing } record }
        && record.Plan.Devices.Contains(source.Device)
            ? await Do(session => session.AddTrack(source, timing))
            : null;

    public async Task<TrackTerms> Commit(TrackCommit commit)
    {
        _heardAt = clock.GetUtcNow();
        var started = clock.GetTimestamp();
        var session = await Find();
        var track = session?.Tracks.ElementAtOrDefault(commit.Progress.Track - 1);
        if (track is { IsOpen: true } && track.Cursor.Token == commit.Before)
        {
            _deviceHeardAt[track.Device] = _heardAt;
            session = await After(open => open.Apply(commit.Progress), commit.Chunks);
            Count(session, commit, clock.GetElapsedTime(started));

            // The grain moves to its device's silo, unless it has several devices, which might be on different silos.
            if (this.IsAwayFrom(commit.From) && session.Tracks.Where(other => other.IsOpen).DistinctBy(other => other.Device).Count() == 1)
            {
                this.MoveTo(commit.From);
            }
        }
        else if (track?.Cursor.Token != commit.Progress.Cursor.Token)
        {
            // Either the caller or this grain may be out of date, so the session is read again.
            _session = null;
            throw new WriteConflictException();
        }

        return new TrackTerms(session!.Record.Ward, session.WantedSettings(commit.Progress.Track), session.Scores.WantsLevels);
    }

    public async Task ReportFault(string device, string message)
    {
        if (await Find() is not null)
        {
            await After(session => session.AlertFault(device, message));
        }
    }

    public async Task<SessionStatus> Change(SessionRecord edited)
    {
        var session = await Require();
        if (edited.Plan.Edition != session.Record.Plan.Edition || edited.Phase != session.Record.Phase)
        {
            throw new WriteConflictException();
        }

        PlanRules.Check(edited.Plan, session.Tracks);
        _heardAt = clock.GetUtcNow();
        return await Claiming(StatusAfter(changed => changed.Change(edited)));
    }

    public async Task<string[]> BeginClose()
    {
        var session = await Require();
        if (session.Record.Phase is SessionPhase.Open or SessionPhase.Importing)
        {
            session = await After(open => open.BeginClose());
        }

        return [.. session.Tracks.Where(track => track.IsOpen).Select(track => track.Device).Distinct()];
    }

    public Task Forget()
    {
        _session = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private static async Task<T> Claiming<T>(Task<T> saving)
    {
        try
        {
            return await saving;
        }
        catch (WriteConflictException)
        {
            throw new RefusalException(
                Refusal.Conflict,
                "The bed or one of the devices is in another open session. End that session first.");
        }
    }

    private async ValueTask<Session?> Find()
    {
        if (_session is null && await loader.Load(Id) is { } loaded)
        {
            await Save(loaded, []);
        }

        return _session;
    }

    private async ValueTask<Session> Require() => await Find() ?? throw new RefusalException(Refusal.NotFound, "There is no such session.");

    /// <summary>
    /// Applies a step, stores what it changed and announces that.
    /// If anything fails on the way, the session is read again for the next call.
    /// </summary>
    private async Task<T> Do<T>(Func<Session, T> step, IReadOnlyList<Chunk>? chunks = null)
    {
        var session = await Require();
        var version = session.Version;
        try
        {
            return await Take(step, session, chunks);
        }
        catch (PastReleasedException)
        {
            // The caller's checks hold for the stored session only if it is the one that was checked.
            _pastKeptUntil = clock.GetUtcNow() + PastKeptFor;
            var whole = await loader.Load(Id);
            return whole is not null && whole.Version == version ? await Take(step, whole, chunks) : throw new WriteConflictException();
        }
    }

    private async Task<T> Take<T>(Func<Session, T> step, Session session, IReadOnlyList<Chunk>? chunks)
    {
        _session = null;
        try
        {
            var result = step(session);
            await Save(session, chunks ?? []);
            return result;
        }
        catch (RefusalException) when (!session.HasChanges)
        {
            _session = session;
            throw;
        }
    }

    /// <summary>Returns the session as it is afterwards, which may be another object than before.</summary>
    private Task<Session> After(Action<Session> step, IReadOnlyList<Chunk>? chunks = null) => Do(
        session =>
        {
            step(session);
            return session;
        },
        chunks);

    private async Task<SessionStatus> StatusAfter(Action<Session> step) => (await After(step)).Status();

    private async Task<Session> Save(Session session, IReadOnlyList<Chunk> chunks)
    {
        var untilNextCue = session.AnnounceCues();
        if (session.NeedsResult)
        {
            var stored = session.Record with { LastEvent = session.LastStoredEvent };
            await conclusions.Run(stored, async () => session.Conclude(await events.ReadAsync(stored).ToListAsync()));
        }

        session.RequirePast();
        var changes = session.TakeChanges();
        if (changes is not null)
        {
            await sessions.SaveAsync(SessionWrite.Of(session.Record, changes, chunks));
        }

        _session = session;
        AwaitCue(untilNextCue);
        if (changes is { Events.Count: > 0 })
        {
            Announce(session, changes.Events);
        }

        if (changes is not null && clock.GetUtcNow() >= _pastKeptUntil)
        {
            session.ReleasePast();
        }

        return session;
    }

    /// <summary>A cue must not wait for the next commit, which may be most of a second away.</summary>
    private void AwaitCue(double? seconds)
    {
        const double ShortestWaitSeconds = 0.02;
        var wait = seconds is { } due ? TimeSpan.FromSeconds(Math.Max(due, ShortestWaitSeconds)) : Timeout.InfiniteTimeSpan;
        _cueTimer?.Change(wait, Timeout.InfiniteTimeSpan);
        _cueTimer ??= seconds is null ? null : this.RegisterGrainTimer(() => After(_ => { }), wait, Timeout.InfiniteTimeSpan);
    }

    private void Announce(Session session, List<SessionEvent> raised)
    {
        _stream ??= new(
            LargestStreamBacklog,
            batch => this.GetStreamProvider(EmgStreams.Provider).SessionStream(Id).OnNextBatchAsync(batch),
            logger.StreamFailed);
        _stream.Post(raised);

        // The device has already told the ward of each change of grade, which moves no total.
        if (session.Record.Phase != SessionPhase.Importing
            && raised.FindAll(lasting => lasting.Type != SessionEventTypes.Grade) is { Count: > 0 } untold)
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
            telemetry.LateSamples.Add(
                commit.Chunks.Sum(chunk => (long)chunk.Count) * session.Tracks[commit.Progress.Track - 1].Format.Channels.Count);
        }
    }
}
