using EmgCluster.Server.Wards.Control;
using EmgCluster.Sessions.Scoring;
using EmgCluster.Sessions.Views;
using Microsoft.Extensions.Time.Testing;

namespace EmgCluster.Sessions.Tests.Fixtures;

/// <summary>A session on a fake clock, with real pipelines and a store that is a few lists. It does what the session grain does after each step.</summary>
internal sealed class Visit
{
    public const string Device = "bed-1";
    public const double Rate = 1000;

    private readonly List<(int Track, IReadOnlyList<LevelRun> Runs)> _levels = [];
    private ChannelFeed[] _feeds = [];
    private int _track;

    public Visit(SessionPlan plan)
    {
        Session = Session.Start(new SessionRecord("s1", "north", "1", "P1", plan with { Devices = [Device] }, Time.GetUtcNow()), Time);
        Save();
    }

    public FakeTimeProvider Time { get; } = new(new DateTimeOffset(2026, 1, 31, 9, 30, 0, TimeSpan.Zero));

    public Session Session { get; private set; }

    public List<SessionEvent> Events { get; } = [];

    public List<(SessionResult Result, AnalysisReport Report)> Results { get; } = [];

    public string[] Names { get; init; } = ["a", "b"];

    /// <summary>The session never lets go of its past. Otherwise it does so after every step.</summary>
    public bool KeepsPast { get; init; }

    /// <summary>How often a step has needed the past that was released.</summary>
    public int Rereadings { get; private set; }

    public SessionStatus Status => Session.Status();

    public AnalysisReport Report => Results.Count > 0 ? Results[^1].Report : ReportView.Of(Session, Events);

    public static ChannelSetup[] Quadriceps(double? mvc = null) =>
    [
        new(Device, "a") { Muscle = "Quadriceps", Side = "left", EnteredMvc = mvc },
        new(Device, "b") { Muscle = "Quadriceps", Side = "right", EnteredMvc = mvc },
    ];

    public static SessionPlan Prescribed(int repetitions, double? percent = null, double? hold = null, double? mvc = null) => new SessionPlan
    {
        Channels = Quadriceps(mvc),
        Prescription = new Prescription { Sets = 1, Repetitions = repetitions, MvcPercent = percent, HoldSeconds = hold },
    }.WithTargets();

    public void Do(Action<Session> step)
    {
        var record = Session.Record;
        var tracks = Session.Tracks.ToArray();
        try
        {
            step(Session);
            Save();
        }
        catch (PastReleasedException)
        {
            Rereadings++;
            Read(record, tracks);
            step(Session);
            Save();
        }
    }

    public void Change(Func<SessionPlan, SessionPlan> edit) => Do(session => session.Change(session.Record with { Plan = edit(session.Record.Plan).WithTargets() }));

    /// <summary>Sends samples in real time, a commit for each second. One row serves for all channels.</summary>
    public void Play(params float[][] rows)
    {
        if (_feeds.Length == 0)
        {
            var now = Time.GetUtcNow();
            var source = new TrackSource(Device, $"stream-{++_track}", 1, 0, now, new TrackFormat(Rate, Names, [.. Names.Select(_ => "uV")]));
            Do(session => session.AddTrack(source, new TrackTiming(now.UnixSeconds(), now.UnixSeconds()) { IsRealTime = true }));
            _feeds = [.. Names.Select(name => new ChannelFeed(new ChannelPipeline(Rate, Session.Tracks[^1].LatestSettings.ForChannel(name))))];
        }

        for (var from = 0; from < rows[0].Length; from += (int)Rate)
        {
            var count = Math.Min((int)Rate, rows[0].Length - from);
            foreach (var (channel, feed) in _feeds.Index())
            {
                feed.Pipeline.Process(rows[channel % rows.Length].AsSpan(from, count), feed);
            }

            Time.Advance(TimeSpan.FromSeconds(count / Rate));
            Commit(TrackState.Open);
        }
    }

    /// <summary>The device's stream ends. What is played next is a new one.</summary>
    public void EndStream()
    {
        Array.ForEach(_feeds, feed => feed.Pipeline.Complete(feed));
        if (_feeds.Length > 0)
        {
            Commit(TrackState.Ended);
        }

        _feeds = [];
    }

    /// <param name="mvc">Null cancels the attempt.</param>
    public void Calibrate(float[] efforts, double? mvc, bool? restartCount = null)
    {
        Do(session => session.StartCalibration(null));
        Play(efforts);
        Do(SessionCalibration.EndCalibration);
        var run = Session.Ledger.Calibrations.Pending!;
        MeasuredChannel[] measured = [.. Names.Select(name => new MeasuredChannel(new(Device, name), new(mvc ?? 1, null, Device, "uV", Rate, run.StartedAt, "s1")))];
        Do(mvc is null ? SessionCalibration.CloseCalibration : session => session.AcceptCalibration(new AcceptedCalibration(run.StartedAt, measured, restartCount)));
    }

    public SessionStatus End()
    {
        Do(session => session.BeginClose());
        EndStream();
        return Status;
    }

    /// <summary>Throws the session away and reads it again, as after a failover.</summary>
    public void Reload() => Read(Session.Record, Session.Tracks);

    private void Read(SessionRecord stored, IEnumerable<Track> tracks)
    {
        var record = stored with { Plan = StoredJson.Read<SessionPlan>(StoredJson.Write(stored.Plan)) };
        var result = Results.Count > 0 ? Results[^1].Result with { Status = StoredJson.Read<SessionStatus>(StoredJson.Write(Results[^1].Result.Status)) } : null;
        Session = new Session(record, tracks, result, Time);
        _levels.ForEach(row => Session.Scores.AddLevels(row.Track, row.Runs));
        Events.ForEach(Session.Recall);
    }

    private void Commit(TrackState state)
    {
        var cursor = Session.Tracks[^1].Cursor;
        cursor = cursor with { Length = _feeds[0].Pipeline.Position, State = state, Timing = cursor.Timing! with { TakenUntil = Time.GetUtcNow().UnixSeconds() } };
        var findings = _feeds.SelectMany((feed, channel) => feed.Findings.Select(finding => new ChannelFinding(channel, finding))).ToList();
        var levels = _feeds.SelectMany((feed, channel) => feed.Levels.Take(channel)).ToList();
        Array.ForEach(_feeds, feed => feed.Findings.Clear());
        Do(session => session.Apply(new TrackProgress(_track, cursor, findings, [], session.Scores.WantsLevels ? levels : [])));
    }

    private void Save()
    {
        Session.AnnounceCues();
        if (Session.NeedsResult)
        {
            Session.Conclude(Events);
        }

        Session.RequirePast();
        var changes = Session.TakeChanges();
        Events.AddRange(changes?.Events ?? []);
        Results.AddRange(changes?.Conclusion is { } conclusion ? [conclusion] : []);
        _levels.AddRange(changes?.Advanced is var (_, after, runs) ? [(after.Number, runs)] : []);
        if (!KeepsPast)
        {
            // The grain announces the status first.
            Session.Status();
            Session.ReleasePast();
        }
    }

    private sealed record ChannelFeed(ChannelPipeline Pipeline) : IPipelineSink
    {
        public List<Finding> Findings { get; } = [];

        public LevelCollector Levels { get; } = new(Rate);

        public void OnFinding(Finding finding) => Findings.AddRange(finding is Onset ? [] : [finding]);

        public void OnReading(in Reading reading) => Levels.Add(reading);
    }
}
