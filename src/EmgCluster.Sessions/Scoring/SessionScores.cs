using EmgCluster.Sessions.Scoring.Programmes;

namespace EmgCluster.Sessions.Scoring;

/// <summary>The fold of a session's findings over its phases. Status, report and events all take their figures from here.</summary>
internal sealed class SessionScores(Session session)
{
    private readonly List<OrderedDictionary<string, ChannelScore>> _byTrack = [];
    private readonly OrderedDictionary<ChannelSeries, List<ChannelScore>> _series = [];
    private readonly List<ChannelScore> _all = [];
    private readonly Dictionary<int, AnalysisSettings> _trackSettings = [];
    private readonly Dictionary<ChannelScore, AnalysisSettings> _channelSettings = [];
    private readonly Dictionary<int, TrackPhases> _trackPhases = [];
    private SessionClock? _placedBy;
    private ProgrammeSchedule? _schedule;
    private ProgrammeScorer? _programme;

    /// <summary>Each channel's scores, track by track, in the order in which the channels first came.</summary>
    public IReadOnlyDictionary<ChannelSeries, List<ChannelScore>> Series => _series;

    /// <summary>Each channel of each track.</summary>
    public IReadOnlyList<ChannelScore> All => _all;

    /// <summary>Each channel of each device, in the track that has its latest samples.</summary>
    public IEnumerable<ChannelScore> LatestChannels => session.Tracks.Count == 1
        ? _all
        : _series.Values.SelectMany(scores => scores).GroupBy(score => score.Id, (_, scores) => Latest(scores));

    /// <summary>Null without a programme.</summary>
    public ProgrammeSchedule? Schedule
    {
        get
        {
            FollowClock();
            return session.Record.Plan.Programme is null
                ? null
                : _schedule ??= ProgrammeSchedule.Of(session.Ledger.Steerings, session.Clock, Programme.SelfPaced);
        }
    }

    public ProgrammeScorer Programme => _programme ??= new ProgrammeScorer(session);

    /// <summary>The phases, without the calibrations that lie over them.</summary>
    public IReadOnlyList<Phase> Phases => Schedule?.Phases ?? (session.Ledger.CountStart is { } start
        ? [new Phase(PhaseKind.Waiting, Phase.Beginning), new Phase(PhaseKind.Exercise, session.Clock.TimeOf(start))]
        : [new Phase(PhaseKind.Exercise, Phase.Beginning)]);

    /// <summary>Whether a programme is, or may yet be, scored on the levels of the samples to come.</summary>
    public bool WantsLevels => Schedule is { } schedule && !(schedule.End < session.Clock.End.Seconds - FrameTimes.LiveSeconds);

    /// <summary>Tracks are added in the order of their numbers.</summary>
    public void AddTrack(Track track)
    {
        var channels = new OrderedDictionary<string, ChannelScore>();
        for (var i = 0; i < track.Format.Channels.Count && session.Record.Plan.Analyses(track); i++)
        {
            var score = new ChannelScore(ChannelSeries.Of(track, i), track.Number);
            _series.TryAdd(score.Series, []);
            _series[score.Series].Add(score);
            _all.Add(score);
            channels[score.Id.Channel] = score;
        }

        _byTrack.Add(channels);
    }

    public ChannelScore Channel(int track, string name) => _byTrack[track - 1][name];

    public Track TrackOf(ChannelScore score) => session.Tracks[score.Track - 1];

    public ChannelScore Latest(IEnumerable<ChannelScore> scores) =>
        scores.MaxBy(score => (session.Clock.OffsetOf(TrackOf(score)), score.Track))!;

    public void Add(int track, string name, Finding finding)
    {
        var score = Channel(track, name);
        score.Add(finding);
        if (finding is Repetition or FatigueAlert)
        {
            score.Fatigue.Add(finding, PhasesOf(TrackOf(score)), SettingsOf(score));
        }

        // A contraction can complete a set, which moves all that follows it.
        if (finding is Contraction && _schedule is { IsSelfPaced: true })
        {
            ForgetPhases();
        }
    }

    public void AddLevels(int track, IReadOnlyList<LevelRun> runs)
    {
        foreach (var run in _byTrack[track - 1].Count > 0 ? runs : [])
        {
            _byTrack[track - 1].GetAt(run.Channel).Value.Levels.Add(run);
        }
    }

    /// <summary>The score, brought up to date with the plan and the phases.</summary>
    public JudgedChannel Judged(ChannelScore score) =>
        score.Judge(SettingsOf(score), PhasesOf(TrackOf(score)), TrackOf(score).Length, session.Record.Plan);

    public AnalysisSettings SettingsOf(ChannelScore score)
    {
        if (!_channelSettings.TryGetValue(score, out var settings))
        {
            if (!_trackSettings.TryGetValue(score.Track, out var ofTrack))
            {
                _trackSettings[score.Track] = ofTrack = PlanRules.SettingsOf(session.Record.Plan, TrackOf(score));
            }

            _channelSettings[score] = settings = TrackOf(score).Format.SettingsFor(score.Id.Channel, ofTrack);
        }

        return settings;
    }

    public TrackPhases PhasesOf(Track track)
    {
        FollowClock();
        if (!_trackPhases.TryGetValue(track.Number, out var phases))
        {
            phases = TrackPhases.Of(track, session.Clock, Phases, session.Ledger.Calibrations.SpansOf(track, session.Clock));
            _trackPhases[track.Number] = phases;
        }

        return phases;
    }

    /// <summary>Follows a change of plan.</summary>
    public void Reconfigure()
    {
        _trackSettings.Clear();
        _channelSettings.Clear();
        _programme = null;
        ForgetPhases();
    }

    public void ForgetPhases()
    {
        _schedule = null;
        _trackPhases.Clear();
    }

    private void FollowClock()
    {
        if (_placedBy?.PlacesLike(session.Clock) != true)
        {
            _placedBy = session.Clock;
            _programme = null;
            ForgetPhases();
        }
    }
}
