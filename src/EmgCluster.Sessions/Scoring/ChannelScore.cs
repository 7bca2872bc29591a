namespace EmgCluster.Sessions.Scoring;

/// <summary>What was found in one channel of one track. Each track is judged alone, just as a file of its samples would be.</summary>
internal sealed class ChannelScore(ChannelSeries series, int track)
{
    private static readonly QualityVerdict AlwaysGood = QualityRules.Judge([], 0);

    private readonly List<Contraction> _contractions = [];
    private readonly List<Finding> _fatigueFindings = [];
    private readonly List<QualityChange> _changes = [];
    private JudgedChannel? _judged;
    private bool _hasReleased;

    public ChannelSeries Series => series;

    public ChannelId Id => series.Id;

    public int Track => track;

    /// <summary>In the order of finding.</summary>
    /// <exception cref="PastReleasedException">Some have been released.</exception>
    public IReadOnlyList<Contraction> Contractions
    {
        get
        {
            RequireContractions();
            return _contractions;
        }
    }

    /// <summary>A pipeline starts out good, and says so only if it stops being.</summary>
    public SignalQuality Quality => _changes.Count > 0 ? _changes[^1].Quality : SignalQuality.Good;

    public FatigueBaseline Fatigue { get; private set; } = new(series.Rate);

    public LevelLog Levels => field ??= new();

    public void Add(Finding finding)
    {
        switch (finding)
        {
            case Contraction contraction:
                _contractions.Add(contraction);
                break;
            case Repetition or FatigueAlert:
                _fatigueFindings.Add(finding);
                break;
            case QualityChange change:
                _changes.Add(change);
                break;
        }
    }

    /// <summary>Gives the repetition that was just added the trend of its own phase, with which it is stored.</summary>
    public Finding Rebased(Repetition last) => _fatigueFindings[^1] = last with { Trend = Fatigue.Latest?.Trend };

    public QualityVerdict QualityOver(long length) => _changes.Count == 0 ? AlwaysGood : QualityRules.Judge(_changes, length);

    /// <summary>Earlier contractions and fatigue are judged again only when something that they were judged by has changed.</summary>
    /// <exception cref="PastReleasedException">That has changed, and they have been released.</exception>
    public JudgedChannel Judge(AnalysisSettings settings, TrackPhases phases, long length, SessionPlan plan)
    {
        var poorSignal = QualityOver(length).IsBad ? _changes : null;
        if (_judged?.IsBy(settings, phases, poorSignal is not null) != true)
        {
            RequireContractions();
            _judged = new JudgedChannel(series.Rate, settings, phases, poorSignal, plan, plan.SetupOf(Id));
            Fatigue = new FatigueBaseline(series.Rate);
            foreach (var finding in _fatigueFindings)
            {
                Fatigue.Add(finding, phases, settings);
            }
        }

        _judged.CatchUp(_contractions);
        return _judged;
    }

    /// <exception cref="PastReleasedException">Some have been released.</exception>
    public void RequireContractions()
    {
        if (_hasReleased)
        {
            throw new PastReleasedException();
        }
    }

    /// <summary>Lets go of the contractions and their fatigue measures, once they are in the totals.</summary>
    public void ReleaseContractions()
    {
        if (_contractions.Count + _fatigueFindings.Count > 0 && _judged is { Settings.Engine: not AnalysisEngine.First })
        {
            _judged.CatchUp(_contractions);
            _judged.ReleaseContractions();
            _contractions.Clear();
            _fatigueFindings.Clear();
            _hasReleased = true;
        }
    }
}
