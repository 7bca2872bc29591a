namespace EmgCluster.Sessions.Scoring.Programmes;

/// <summary>
/// Where a programme's cues fall on the session's clock, past and to come. It follows from the ledger alone and not from the present
/// time, so a reload, a failover or a file of the same samples gives the same one.
/// </summary>
internal sealed class ProgrammeSchedule
{
    public const string Waiting = "waiting", Running = "running", Paused = "paused", Finished = "finished";

    private readonly SelfPacedScorer _selfPaced;
    private readonly List<StepRun> _runs = [];
    private Programme? _programme;
    private int _edition;

    /// <summary>The place in <see cref="_runs"/> of the step whose cues are being laid.</summary>
    private int _current;

    /// <summary>Where the next cue starts.</summary>
    private double _next;
    private bool _started;
    private bool _paused;
    private bool _calibrating;
    private bool _needsLeadIn;

    private ProgrammeSchedule(SelfPacedScorer selfPaced) => _selfPaced = selfPaced;

    public IReadOnlyList<StepRun> Runs => _runs;

    public IReadOnlyList<Phase> Phases => field ??= FindPhases();

    /// <summary>The end of its last cue; null while that is not known.</summary>
    public double? End => _started && _current == _runs.Count ? _next : null;

    public bool IsSelfPaced => _runs.Exists(run => run.Step.Kind == StepKinds.Repetitions);

    private bool IsRunning => _started && !_paused && !_calibrating;

    /// <summary>When all that it asks for is over; null while that is not known.</summary>
    private double? CompleteAt => End ?? (_current == _runs.Count - 1 ? _runs[^1].CompleteAt : null);

    public static ProgrammeSchedule Of(IEnumerable<(Steering Steering, Moment At)> steerings, SessionClock clock, SelfPacedScorer selfPaced)
    {
        var schedule = new ProgrammeSchedule(selfPaced);
        var now = 0.0;
        foreach (var (steering, at) in steerings)
        {
            // What is asked before there is any signal takes effect with the first sample.
            now = Math.Max(now, at.Track is null ? 0 : clock.TimeOf(at).Seconds);
            schedule.LayUntil(now);
            schedule.Follow(steering, now);
        }

        schedule.LayUntil(double.PositiveInfinity);
        return schedule;
    }

    public string StateAt(double now) => !_started ? Waiting : CompleteAt <= now ? Finished : IsRunning ? Running : Paused;

    /// <summary>The place in <see cref="Runs"/> of the step that is under way or comes next; null if there is none.</summary>
    public int? StepAt(double now) =>
        _runs.FindIndex(run => !run.IsSkipped && !(run.CompleteAt <= now)) is >= 0 and var place ? place : null;

    /// <summary>The cue under way and those that follow it.</summary>
    public IEnumerable<ProgrammeCue> CuesAt(double now) => Cues(cue => cue.End > now, now);

    /// <summary>The cues that start after a time, and at last one that says that the programme is over.</summary>
    public IEnumerable<ProgrammeCue> CuesFrom(double after, double now) =>
        Cues(cue => cue.Start > after, now)
            .Concat(CompleteAt > after && _runs.Count > 0
                ? [new ProgrammeCue { Kind = CueKinds.Finished, Step = _runs.Count - 1, StartsInSeconds = CompleteAt.Value - now }]
                : []);

    private IEnumerable<ProgrammeCue> Cues(Func<CueSpan, bool> chosen, double now) =>
        from run in _runs.Index()
        from cue in run.Item.Cues.Where(chosen)
        select new ProgrammeCue
        {
            Kind = cue.Kind,
            Step = run.Index,
            Number = cue.Number,
            Count = run.Item.Count,
            StartsInSeconds = cue.Start - now,
            Seconds = cue.Kind == CueKinds.Repetitions ? null : Math.Round(cue.End - cue.Start, 6),
        };

    private void LayUntil(double limit)
    {
        while (IsRunning && _current < _runs.Count && _next < limit)
        {
            var run = _runs[_current];
            if (run.LayCue(_next, _needsLeadIn, isLast: _current == _runs.Count - 1, _selfPaced))
            {
                _next = run.Cues[^1].End;

                // A set is known to be over only after its last repetition, too late for work to begin at once.
                _needsLeadIn = run.Cues[^1].Kind == CueKinds.Repetitions;
            }
            else
            {
                _current++;
            }
        }
    }

    private void Follow(Steering steering, double now)
    {
        var wasRunning = IsRunning;
        switch (steering.Command)
        {
            case Steering.Load:
                Load(steering.Programme, now);
                return;
            case Steering.SetGoals:
                SetGoals(steering.Step!.Value, steering.Goals!, now);
                return;
            case Steering.Skip:
                Skip(now);
                return;
            case Steering.Repeat:
                Repeat(steering.Step, now);
                return;
            case Steering.Restart:
                Restart(now);
                return;
            case Steering.Start or Steering.Resume:
                _started = true;
                _paused = false;
                break;
            case Steering.Pause:
                _paused = _started;
                break;
            default:
                _calibrating = steering.Command == Steering.Hold;
                break;
        }

        if (IsRunning != wasRunning && _current < _runs.Count)
        {
            Interrupt(now);
        }
    }

    private void Interrupt(double now)
    {
        _runs.ElementAtOrDefault(_current)?.Interrupt(now);
        _next = now;
        _needsLeadIn = true;
    }

    private void Skip(double now)
    {
        if (_current < _runs.Count)
        {
            Interrupt(now);
            _runs[_current].IsSkipped = _runs[_current].CompleteAt is null;
            _current++;
        }
    }

    private void Load(Programme? programme, double now)
    {
        Skip(now);
        _runs.RemoveAll(run => run.Cues.Count == 0);
        _current = _runs.Count;
        _programme = programme;
        _edition++;
        _runs.AddRange((programme?.Steps ?? []).Select((step, index) => new StepRun(_edition, index, step)));
        _started = programme is { WaitForStart: false };
        _paused = false;
        _next = now;
        _needsLeadIn = now > 0;
    }

    private void Restart(double now)
    {
        var (started, paused) = (_started, _paused);
        _runs.Clear();
        _current = 0;
        Load(_programme, now);
        _started = started;
        _paused = paused;
    }

    /// <param name="index">Null is the step under way, or else the one before.</param>
    private void Repeat(int? index, double now)
    {
        Interrupt(now);
        var begun = _runs.ElementAtOrDefault(_current) is { } run && run.Cues.Exists(cue => !cue.IsLeadIn) ? run : null;
        if ((index ?? (begun ?? _runs.Take(_current).LastOrDefault(earlier => earlier.Edition == _edition))?.Index) is not { } repeated)
        {
            return;
        }

        int[] again = begun is { CompleteAt: null } && begun.Index != repeated ? [repeated, begun.Index] : [repeated];
        if (begun is not null)
        {
            Skip(now);
        }

        _runs.InsertRange(_current, again.Select(step => new StepRun(_edition, step, _programme!.Steps[step])));
    }

    /// <summary>New goals hold from the try that is under way. Earlier tries keep the goals that they were done with.</summary>
    private void SetGoals(int index, IReadOnlyList<Goal> goals, double now)
    {
        var step = _programme!.Steps[index] with { Goals = goals };
        _programme = _programme with { Steps = [.. _programme.Steps.Select((other, i) => i == index ? step : other)] };
        foreach (var run in _runs.Skip(_current).Where(run => run.Index == index))
        {
            run.Step = step;
            if (run.Cues is not [.., var last] || last.End <= now)
            {
                continue;
            }

            if (last.Kind == CueKinds.Repetitions)
            {
                Interrupt(now);
            }
            else
            {
                run.Cues[^1] = last with { Step = step };
            }
        }
    }

    private List<Phase> FindPhases()
    {
        List<Phase> phases = [new Phase(PhaseKind.Waiting, Phase.Beginning)];
        double? end = null;
        foreach (var (place, run) in _runs.Index())
        {
            var kind = run.Step.Kind == StepKinds.Rest ? PhaseKind.Rest : PhaseKind.Exercise;
            foreach (var cue in run.Cues)
            {
                if (cue.Start > end)
                {
                    phases.Add(new Phase(PhaseKind.Pause, new SessionTime(end.Value)));
                }

                if (phases[^1].Step != place)
                {
                    phases.Add(new Phase(kind, new SessionTime(cue.Start), place));
                }

                end = cue.End;
            }
        }

        if (end < double.PositiveInfinity)
        {
            phases.Add(new Phase(End is null ? PhaseKind.Pause : PhaseKind.Waiting, new SessionTime(end.Value)));
        }

        return phases;
    }
}
