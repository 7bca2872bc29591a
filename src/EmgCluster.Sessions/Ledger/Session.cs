using EmgCluster.Sessions.Scoring;
using EmgCluster.Sessions.Scoring.Release1;
using EmgCluster.Sessions.Views;

namespace EmgCluster.Sessions.Ledger;

/// <summary>
/// A session in memory. Each change takes effect here at once and is noted for <see cref="TakeChanges"/>. If a change throws, or storing
/// it fails, the whole object is thrown away and read again.
/// </summary>
internal sealed class Session
{
    private readonly List<Track> _tracks;
    private readonly TimeProvider _time;
    private readonly Dictionary<int, AnalysisSettings?> _wantedSettings = [];

    // Made when it is needed. The garbage collector would promote one that waited for the next commit, and all that is then put in it.
    private SessionChanges? _changes;
    private SessionClock? _clock;
    private string? _correction;

    /// <summary>Makes a stored session, to which its stored events and levels are then given in order.</summary>
    public Session(SessionRecord record, IEnumerable<Track> tracks, SessionResult? result, TimeProvider time)
    {
        Record = record;
        Result = result;
        _tracks = [.. tracks];
        _time = time;
        Scores = new SessionScores(this);
        _tracks.ForEach(Scores.AddTrack);
    }

    public SessionRecord Record { get; private set; }

    /// <summary>In the order of their numbers.</summary>
    public IReadOnlyList<Track> Tracks => _tracks;

    public SessionLedger Ledger { get; } = new();

    public SessionScores Scores { get; }

    /// <summary>The latest, once it is closed.</summary>
    public SessionResult? Result { get; private set; }

    public SessionClock Clock => _clock ??= new SessionClock(Record, _tracks);

    public DateTimeOffset WallNow => _time.StoredNow();

    public Moment Now => Record.ClosedAt is null ? Clock.Now(WallNow) : Clock.MomentOf(Clock.End);

    /// <summary>It has closed or been corrected, and <see cref="Conclude"/> must be called before its changes are taken.</summary>
    public bool NeedsResult => Record.ClosedAt is not null && (Result is null || _correction is not null);

    public long LastStoredEvent => Record.LastEvent - (_changes?.Events.Count ?? 0);

    public bool HasChanges => _changes is not null;

    /// <summary>Equal for two readings of a session only if nothing was stored between them.</summary>
    public (long Revision, long Tokens) Version => (Record.Revision, _tracks.Aggregate(0L, (all, track) => all ^ track.Cursor.Token));

    private SessionChanges Changes => _changes ??= new();

    public static Session Start(SessionRecord record, TimeProvider time)
    {
        var session = new Session(record, [], null, time);
        session.Plan(record, record.OpenedAt);
        session.Raise(session.Event(SessionEventTypes.Opened));
        if (record.Plan.Programme is { } programme)
        {
            session.LoadProgramme(programme);
        }

        return session;
    }

    public SessionStatus Status() => Result is { } result ? StatusView.Relabelled(result, this) : StatusView.Of(this);

    /// <summary>
    /// Takes the ward, bed, person and plan of <paramref name="edited"/>. A closed session is scored again if that changes what it is
    /// scored by.
    /// </summary>
    public void Change(SessionRecord edited)
    {
        var before = Record;
        var isTakenOver = before.Plan.Automatic && !edited.Plan.Automatic;
        Plan(edited with { Plan = edited.Plan with { Edition = before.Plan.Edition + 1 } }, isTakenOver ? before.OpenedAt : WallNow);
        Raise(Event(SessionEventTypes.Changed));
        if (StoredJson.Write(before.Plan.Programme) != StoredJson.Write(Record.Plan.Programme))
        {
            this.LoadProgramme(Record.Plan.Programme);
        }

        if (Record.ClosedAt is not null && Corrections.Between(before, Record) is { } reason)
        {
            _correction = reason;
            Raise(Event(SessionEventTypes.Corrected) with { Message = reason });
        }

        this.ReviewAlerts();
    }

    public Track AddTrack(TrackSource source, TrackTiming timing)
    {
        if (ChannelReferences.Fit(Record.Plan, [.. _tracks.Select(earlier => earlier.Source), source]) is var fitted
            && fitted != Record.Plan)
        {
            Adopt(fitted);
        }

        var settings = Record.Plan.SettingsFor(source.Device);
        var fault = PlanRules.FaultIn(settings, source.Format);
        SettingsChange[] history = [new(0, fault is null ? settings : AnalysisSettings.Default)];
        var track = new Track(
            Track.NewId(WallNow),
            Record.Id,
            _tracks.Count + 1,
            source,
            new TrackCursor(0, TrackState.Open, 0, timing.Dated(source, Record.OpenedAt)),
            history);
        _tracks.Add(track);
        _clock = null;
        Scores.AddTrack(track);
        Changes.NewTracks.Add(track);
        var opened = Event(SessionEventTypes.TrackOpened) with { Device = source.Device, Track = track.Number };
        Raise(opened);
        if (fault is not null)
        {
            Raise(opened with { Type = SessionEventTypes.SettingsRefused, Message = $"{fault} The default settings are used instead." });
        }

        this.ReviewAlerts();
        return track;
    }

    public void Apply(TrackProgress progress)
    {
        var before = _tracks[progress.Track - 1];
        var track = _tracks[progress.Track - 1] = progress.ApplyTo(before);
        _clock = null;
        Changes.Advanced = (before, track, progress.Levels);
        Scores.AddLevels(track.Number, progress.Levels);
        if (progress.NewSettings.Count > 0)
        {
            _wantedSettings.Remove(track.Number);
        }

        if (track.Length > before.Length)
        {
            this.ClearSilent(track.Device);
        }

        foreach (var (channel, finding) in Record.Plan.Analyses(track) ? progress.Findings : [])
        {
            this.Enter(track, channel, finding);
        }

        var closesWithItsTracks =
            Record.Phase == SessionPhase.Closing || (Record.Plan.Automatic && track.Cursor.State != TrackState.Superseded);
        if (closesWithItsTracks && !_tracks.Exists(other => other.IsOpen))
        {
            Close();
        }
    }

    /// <summary>Gives up its devices. It closes once they have sealed their tracks.</summary>
    public void BeginClose()
    {
        Revise(Record with { Phase = SessionPhase.Closing });
        Changes.Claims = new DeviceClaims([], WallNow, WallNow);
        if (!_tracks.Exists(track => track.IsOpen))
        {
            Close();
        }
    }

    /// <summary>Works out the figures of a closed session for the last time.</summary>
    /// <param name="stored">All of its events that are on disk.</param>
    public void Conclude(IEnumerable<SessionEvent> stored)
    {
        var events = stored.Concat(Changes.Events).ToList();

        // Only release 0.1.0 closed a session without storing its result.
        var isOfRelease1 = Result is null && !Changes.Events.Exists(lasting => lasting.Type == SessionEventTypes.Closed);
        var status = isOfRelease1 ? Release1Results.Status(this, events) : StatusView.Of(this);
        var report = isOfRelease1 ? Release1Results.Report(this, events) : ReportView.Of(this, events);
        Result = new SessionResult(
            (Result?.Number ?? 0) + 1,
            _correction is null ? Record.ClosedAt!.Value : WallNow,
            _correction,
            status with { Person = null });
        Changes.Conclusion = (Result, report);
        _correction = null;
    }

    /// <summary>The settings that the plan asks of a track, if they differ from those that it has and can run on it.</summary>
    public AnalysisSettings? WantedSettings(int number)
    {
        if (!_wantedSettings.TryGetValue(number, out var wanted))
        {
            var track = _tracks[number - 1];
            var planned = Record.Plan.SettingsFor(track.Device);
            var differs = StoredJson.Write(planned) != StoredJson.Write(track.LatestSettings);
            _wantedSettings[number] = wanted = differs && PlanRules.FaultIn(planned, track.Format) is null ? planned : null;
        }

        return wanted;
    }

    /// <summary>Null if nothing has changed.</summary>
    public SessionChanges? TakeChanges()
    {
        var changes = _changes;
        _changes = null;
        if (changes?.Record is not null)
        {
            changes.Record = Record = Record with { Revision = Record.Revision + 1 };
        }

        return changes;
    }

    /// <summary>Counts an event that is stored already.</summary>
    public void Recall(SessionEvent stored) => Count(stored, FindingEvents.Counted(stored));

    /// <summary>An event of this session, to be filled in and raised.</summary>
    public SessionEvent Event(string type) => new() { SessionId = Record.Id, Type = type };

    /// <summary>Numbers an event, counts it, and notes it for storing.</summary>
    /// <param name="describe">Completes the event once it has been counted.</param>
    public SessionEvent Raise(SessionEvent news, Finding? finding = null, Func<SessionEvent, SessionEvent>? describe = null)
    {
        Revise(Record with { LastEvent = Record.LastEvent + 1 });
        news = news with { Sequence = Record.LastEvent, At = WallNow };
        Count(news, finding);
        Changes.Events.Add(describe?.Invoke(news) ?? news);
        return Changes.Events[^1];
    }

    public void Adopt(SessionPlan plan)
    {
        var lenders = plan.Channels.Select(setup => setup.Calibration?.Session).OfType<string>().Where(lender => lender != Record.Id);
        Revise(Record with { Plan = plan with { BorrowedFrom = [.. plan.BorrowedFrom.Union(lenders)] } });
        Changes.PlanChanged = true;
        Scores.Reconfigure();
        _wantedSettings.Clear();
    }

    private void Count(SessionEvent lasting, Finding? finding)
    {
        if (finding is not null)
        {
            Scores.Add(lasting.Track!.Value, lasting.Channel!, finding);
        }
        else if (Ledger.Add(lasting))
        {
            Scores.ForgetPhases();
        }
    }

    private void Revise(SessionRecord record) => Changes.Record = Record = record;

    private void Plan(SessionRecord edited, DateTimeOffset claimedSince)
    {
        Record = Record with { Ward = edited.Ward, Bed = edited.Bed, Person = edited.Person };
        Adopt(ChannelReferences.Fit(edited.Plan, _tracks.ConvertAll(track => track.Source)));
        if (Record.Phase is SessionPhase.Open or SessionPhase.Importing && !Record.Plan.Automatic)
        {
            Changes.Claims = new DeviceClaims(Record.Plan.Devices, claimedSince, WallNow);
        }
    }

    private void Close()
    {
        this.ClearAlerts(_ => true);

        // A file or a backlog ended when its last sample was taken, and not when that reached us.
        var closedAt = Record.Plan.IsLive ? WallNow : StoredTime.FromUnixSeconds(Record.OpenedAt.UnixSeconds() + Clock.End.Seconds);
        Record = Record with { Phase = SessionPhase.Closed, ClosedAt = closedAt };
        Raise(Event(SessionEventTypes.Closed));
    }
}
