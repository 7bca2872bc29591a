using static System.FormattableString;

namespace EmgCluster.Sessions.Scoring.Programmes;

/// <summary>Scores each step of a programme alone. It lasts as long as the plan and the tracks' places stay as they are.</summary>
internal sealed class ProgrammeScorer
{
    private const int CuesShown = 6;

    /// <summary>By this long after a step, all that was found in it has been reported.</summary>
    private const double SettledSeconds = 5;

    private readonly Session _session;
    private readonly ProgrammeSignal _signal;
    private readonly CuedScorer _cued;
    private readonly Dictionary<int, (ScoredBy By, StepResult Result)> _scored = [];

    public ProgrammeScorer(Session session)
    {
        _session = session;
        _signal = new ProgrammeSignal(session);
        _cued = new CuedScorer(_signal);
        SelfPaced = new SelfPacedScorer(_signal);
    }

    public SelfPacedScorer SelfPaced { get; }

    public StepGoals GoalsOf(ProgrammeStep step) => _signal.GoalsOf(step);

    public ProgrammeStatus Status(ProgrammeSchedule schedule)
    {
        var isClosed = _session.Record.ClosedAt is not null;
        var horizon = _signal.Horizon;
        var now = _session.Tracks.Count == 0 ? double.NegativeInfinity : isClosed ? horizon : _session.Clock.TimeOf(_session.Now).Seconds;
        var steps = schedule.Runs.Select((run, place) => InState(Scored(run, place, horizon), run, now, isClosed)).ToArray();
        var state = isClosed ? ProgrammeSchedule.Finished : _session.Tracks.Count == 0 ? ProgrammeSchedule.Waiting : schedule.StateAt(now);
        return new ProgrammeStatus
        {
            Name = _session.Record.Plan.Programme!.Name,
            State = state,
            Step = state == ProgrammeSchedule.Finished ? null : schedule.StepAt(now),
            Cues = state == ProgrammeSchedule.Running ? schedule.CuesAt(now).Take(CuesShown).ToArray() : [],
            Steps = steps,
            Outcome = OutcomeOf(schedule, steps, isOver: isClosed || schedule.StateAt(horizon) == ProgrammeSchedule.Finished),
        };
    }

    /// <summary>The time from which levels are needed: the start of the earliest step whose result may yet change.</summary>
    public double UnsettledFrom(ProgrammeSchedule schedule)
    {
        var horizon = _signal.Horizon;
        foreach (var (place, run) in schedule.Runs.Index())
        {
            if (run.Cues is [var first, ..] && !(SettlesAt(run) <= horizon && Known(place, BasisOf(run, horizon)) is not null))
            {
                return Math.Min(first.Start, horizon);
            }
        }

        return horizon;
    }

    private static double SettlesAt(StepRun run) => run.Cues.LastOrDefault()?.End + SettledSeconds ?? 0;

    /// <summary>A step that was repeated stands by its last run.</summary>
    private static string OutcomeOf(ProgrammeSchedule schedule, StepResult[] steps, bool isOver)
    {
        var judged = schedule.Runs.Zip(steps)
            .GroupBy(pair => (pair.First.Edition, pair.First.Index), (_, runs) => runs.Last().Second)
            .Where(step => step.Asked.Goals.Count > 0 || step.Kind == StepKinds.Repetitions)
            .ToList();
        return !isOver ? ProgressRules.InProgress
            : judged.Exists(step => step.Good + step.Tries.Count(done => done.Good is null) < step.Prescribed) ? ProgressRules.NotMet
            : judged.Count > 0 && judged.TrueForAll(step => step.Good >= step.Prescribed) ? ProgressRules.Met
            : ProgressRules.Unscored;
    }

    private static StepResult InState(StepResult result, StepRun run, double now, bool isClosed)
    {
        var first = run.Cues.Find(cue => cue.Start <= now);
        var state = run.IsSkipped ? "skipped"
            : first is null ? "pending"
            : run.CompleteAt <= now || (isClosed && result.Done >= result.Prescribed) ? "finished"
            : isClosed ? "stopped"
            : "running";
        var end = state is "pending" or "running" || first is null ? (double?)null : Math.Min(run.Cues[^1].End, now);
        return result with { State = state, StartSeconds = first?.Start, EndSeconds = end };
    }

    private StepResult Scored(StepRun run, int place, double horizon)
    {
        var by = BasisOf(run, horizon);
        var result = Known(place, by) ?? Score(run, horizon);
        _scored[place] = (by, result);
        return result;
    }

    private StepResult? Known(int place, ScoredBy by) => _scored.TryGetValue(place, out var known) && known.By == by ? known.Result : null;

    private ScoredBy BasisOf(StepRun run, double horizon)
    {
        var settled = SettlesAt(run);
        var hasBegun = run.Cues is [var first, ..] && first.Start < horizon;
        var seen = hasBegun ? (Math.Min(horizon, settled), _signal.StoredBefore(settled)) : default;
        return new ScoredBy(run.Step, run.Cues.Count, run.Cues.LastOrDefault(), seen);
    }

    private StepResult Score(StepRun run, double horizon)
    {
        var step = run.Step;
        var goals = _signal.GoalsOf(step);
        var isSelfPaced = step.Kind == StepKinds.Repetitions;
        var tries = isSelfPaced
            ? run.Cues.Where(cue => cue.Kind == CueKinds.Repetitions).SelectMany(SelfPaced.Tries).ToArray()
            : _cued.Tries(run, horizon).ToArray();
        var measurer = new StepMeasurer(
            _signal,
            run,
            step.Kind == StepKinds.Rest ? [] : [.. tries.Select(done => (done.StartSeconds, done.EndSeconds))],
            horizon);
        var judgedCues = run.Cues
            .Where(cue => cue.IsTry ? cue.End <= horizon : cue.Kind == CueKinds.Relax && cue.Start < horizon)
            .Select(cue => cue with { End = Math.Min(cue.End, horizon) })
            .ToList();
        var obstacle = goals.Obstacle ?? (step.Goals.Count == 0 && !isSelfPaced ? "The step has no goal, so it is only measured." : null);
        var unseen = tries.Count(done => done.Good is null);
        return new StepResult
        {
            Kind = step.Kind,
            Name = step.Name,
            Index = run.Index,
            Asked = step,
            State = "",
            Prescribed = step.Prescribed(),
            Done = tries.Length,
            Good = obstacle is null && (unseen == 0 || unseen < tries.Length) ? tries.Count(done => done.Good == true) : null,
            Reason = obstacle
                ?? (unseen > 0
                    ? Invariant($"{unseen} of {tries.Length} could not be judged, since the signal was lost or an electrode was off.")
                    : null),
            Tries = tries,
            Channels = goals.Channels.Select(channel => measurer.Measure(channel, _cued.OnTarget(channel.Series, judgedCues))).ToArray(),
            CoContractionPercent = measurer.CoContractionPercent(goals),
        };
    }

    /// <summary>All that a step's result depends on.</summary>
    private readonly record struct ScoredBy(ProgrammeStep Step, int Cues, CueSpan? Last, (double Horizon, double Stored) Seen);
}
