using System.Text.Json.Nodes;
using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Grains.Alerts;
using EmgCluster.Grains.Calibration;
using EmgCluster.Storage;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Sessions;

/// <summary>
/// A session in memory. Each change takes effect here at once and is noted for <see cref="TakeChanges"/>; if storing them fails,
/// the whole object is thrown away and read again.
/// </summary>
internal sealed class Session(SessionRecord record, List<Track> tracks, SessionTotals totals, TimeProvider clock)
{
    private readonly Dictionary<int, AnalysisSettings?> _wantedSettings = [];

    // Made when it is needed. One that waited for the next commit would outlive a collection, and carry its chunks through the next.
    private SessionWrite? _write;
    private List<SessionEvent> _events = [];
    private bool _recordChanged, _planChanged;

    public SessionRecord Record { get; private set; } = record;

    public IReadOnlyList<Track> Tracks => tracks;

    public SessionTotals Totals => totals;

    private SessionWrite Write => _write ??= new();

    public static Session Start(SessionRecord record, TimeProvider clock)
    {
        var session = new Session(record, [], new SessionTotals(), clock);
        session.Plan(record);
        session.Raise(SessionEventTypes.Opened);
        return session;
    }

    public SessionStatus Status() => totals.Status(Record, tracks);

    public void Change(SessionRecord edited)
    {
        Plan(edited with { Plan = edited.Plan with { Edition = Record.Plan.Edition + 1 } });
        Raise(SessionEventTypes.Changed);
        this.ReviewAlerts();
    }

    public Track AddTrack(TrackSource source)
    {
        if (ChannelReferences.Fit(Record.Plan, [.. tracks.Select(earlier => earlier.Source), source]) is var fitted && fitted != Record.Plan)
        {
            Adopt(fitted);
        }

        var settings = Record.Plan.SettingsFor(source.Device);
        var fault = PlanRules.FaultIn(settings, source.Format);
        SettingsChange[] history = [new(0, fault is null ? settings : AnalysisSettings.Default)];
        var track = new Track(Track.NewId(clock.GetUtcNow()), Record.Id, tracks.Count + 1, source, new TrackCursor(0, TrackState.Open, 0), history);
        tracks.Add(track);
        totals.AddTrack(track, Record.Plan);
        Write.Add(track);
        Raise(Event(SessionEventTypes.TrackOpened) with { Device = source.Device, Track = track.Number });
        if (fault is not null)
        {
            Raise(Event(SessionEventTypes.SettingsRefused) with { Device = source.Device, Track = track.Number, Message = $"{fault} The default settings are used instead." });
        }

        this.ReviewAlerts();
        return track;
    }

    public void Apply(TrackCommit commit)
    {
        var before = tracks[commit.Track - 1];
        var track = tracks[commit.Track - 1] = commit.ApplyTo(before);
        Write.Advance(before, track, commit.Chunks);
        if (commit.NewSettings.Count > 0)
        {
            _wantedSettings.Remove(track.Number);
        }

        if (track.Length > before.Length)
        {
            this.ClearSilent(track.Device);
        }

        foreach (var (channel, finding) in commit.Findings)
        {
            this.AlertOn(Raise(FindingEvents.Of(track, channel, finding), finding), finding);
        }

        if (!track.IsOpen && (Record.Plan.Automatic || Record.Phase == SessionPhase.Closing) && !tracks.Exists(other => other.IsOpen))
        {
            Close();
        }
    }

    public void BeginClose()
    {
        (Record, _recordChanged) = (Record with { Phase = SessionPhase.Closing }, true);
        Write.Claim(Record.Id, []);
        if (!tracks.Exists(track => track.IsOpen))
        {
            Close();
        }
    }

    /// <summary>The settings that the plan asks of a track, if they differ from those that it has and can run on it.</summary>
    public AnalysisSettings? WantedSettings(int number)
    {
        if (!_wantedSettings.TryGetValue(number, out var wanted))
        {
            var (track, planned) = (tracks[number - 1], Record.Plan.SettingsFor(tracks[number - 1].Device));
            var differs = StoredJson.Write(planned) != StoredJson.Write(track.LatestSettings);
            _wantedSettings[number] = wanted = differs && PlanRules.FaultIn(planned, track.Format) is null ? planned : null;
        }

        return wanted;
    }

    /// <summary>What to store, and the events to announce once it is stored.</summary>
    public (SessionWrite Write, List<SessionEvent> Events) TakeChanges()
    {
        if (_recordChanged)
        {
            Record = Record with { Revision = Record.Revision + 1 };
            Write.Put(Record, _planChanged);
            _events.ForEach(Write.Add);
        }

        var changes = (Write, _events);
        (_write, _events, _recordChanged, _planChanged) = (null, [], false, false);
        return changes;
    }

    /// <summary>An event of this session, to be filled in and raised.</summary>
    public SessionEvent Event(string type) => new() { SessionId = Record.Id, Type = type };

    /// <summary>Numbers an event, counts it, and notes it for storing.</summary>
    public SessionEvent Raise(SessionEvent news, Finding? finding = null)
    {
        (Record, _recordChanged) = (Record with { LastEvent = Record.LastEvent + 1 }, true);
        news = news with { Sequence = Record.LastEvent, At = clock.StoredNow() };
        totals.Add(news, finding);
        _events.Add(finding is Contraction contraction ? Judged(news, contraction) : news);
        return _events[^1];
    }

    private void Raise(string type) => Raise(Event(type));

    /// <summary>Adds how the contraction stands at this moment. The report has the last word, since a later one can make it minor.</summary>
    private SessionEvent Judged(SessionEvent news, Contraction contraction)
    {
        var verdict = totals.Channel(news.Track!.Value, news.Channel!).Tally.Describe(contraction);
        var detail = JsonNode.Parse(news.Detail!)!;
        (detail["minor"], detail["mvcPercent"], detail["isGood"]) = (verdict.Minor, verdict.MvcPercent is { } share && double.IsFinite(share) ? share : null, verdict.IsGood);
        detail["calibration"] = totals.IsCalibration(news.Track.Value, contraction);
        return news with { Detail = detail.ToJsonString() };
    }

    private void Plan(SessionRecord edited)
    {
        Record = Record with { Ward = edited.Ward, Bed = edited.Bed, Person = edited.Person };
        Adopt(ChannelReferences.Fit(edited.Plan, tracks.ConvertAll(track => track.Source)));
        if (Record.Phase == SessionPhase.Open && !Record.Plan.Automatic)
        {
            Write.Claim(Record.Id, Record.Plan.Devices);
        }
    }

    private void Adopt(SessionPlan plan)
    {
        (Record, _planChanged) = (Record with { Plan = plan }, true);
        totals.Reconfigure(plan);
        _wantedSettings.Clear();
    }

    private void Close()
    {
        this.ClearAlerts(_ => true);
        Record = Record with { Phase = SessionPhase.Closed, ClosedAt = clock.StoredNow() };
        Raise(SessionEventTypes.Closed);
    }
}
