namespace EmgCluster.Sessions.Scoring.Programmes;

/// <summary>The values of <see cref="ProgrammeCue.Kind"/>.</summary>
internal static class CueKinds
{
    public const string Work = "work", Rest = "rest", Relax = "relax", Trace = "trace", Repetitions = "repetitions", Finished = "finished";
}

/// <summary>One thing that is asked of the person, in seconds on the session's clock.</summary>
/// <param name="End">Infinite while the person has yet to complete a set.</param>
/// <param name="Step">With the goals that held then.</param>
/// <param name="IsLeadIn">A rest to get ready in, which is measured as no part of the step.</param>
internal sealed record CueSpan(string Kind, int Number, double Start, double End, ProgrammeStep Step, bool IsLeadIn = false)
{
    public bool IsTry => Kind is CueKinds.Work or CueKinds.Trace;
}

/// <summary>One step of a programme, as it was run or is going to be.</summary>
/// <param name="edition">Counts the programmes that the session has been given.</param>
internal sealed class StepRun(int edition, int index, ProgrammeStep step)
{
    /// <summary>Time to get ready before work on cue that does not follow a rest of the programme's own.</summary>
    private const double LeadInSeconds = 3;

    private const double NegligibleSeconds = 1e-6;

    public int Edition => edition;

    public int Index => index;

    public ProgrammeStep Step { get; set; } = step;

    public List<CueSpan> Cues { get; } = [];

    public bool IsSkipped { get; set; }

    /// <summary>When all that it asks for is over; null if that is not known, or never comes.</summary>
    public double? CompleteAt { get; private set; }

    /// <summary>How many works, traces or sets it has.</summary>
    public int Count => Step.Kind == StepKinds.Repetitions ? Step.Sets ?? 1 : Step.Count ?? 1;

    /// <summary>Adds the cue that starts at <paramref name="now"/>. False if the step is over.</summary>
    /// <param name="isLast">No step follows, so repetitions beyond those asked for still count.</param>
    public bool LayCue(double now, bool needsLeadIn, bool isLast, SelfPacedScorer selfPaced)
    {
        var cue = Step.Kind switch
        {
            StepKinds.Rest => NextRelax(now),
            StepKinds.Repetitions => NextSet(now, isLast, selfPaced),
            _ => NextOnCue(now, needsLeadIn),
        };
        if (cue is null)
        {
            CompleteAt ??= now;
            return false;
        }

        Cues.Add(cue);
        return true;
    }

    /// <summary>Ends the cue that is under way. A work or a trace that is cut short does not count, and is asked for again.</summary>
    public void Interrupt(double now)
    {
        CompleteAt = CompleteAt <= now ? CompleteAt : null;
        if (Cues is [.., var last] && last.End > now)
        {
            Cues.RemoveAt(Cues.Count - 1);
            if (!(last.IsTry || last.Start >= now))
            {
                Cues.Add(last with { End = now });
            }
        }
    }

    private CueSpan? NextRelax(double now)
    {
        var left = Step.Seconds!.Value - Cues.Sum(cue => cue.End - cue.Start);
        return left > NegligibleSeconds ? new CueSpan(CueKinds.Relax, 1, now, now + left, Step) : null;
    }

    private CueSpan? NextOnCue(double now, bool needsLeadIn)
    {
        var done = Cues.Count(cue => cue.IsTry);
        return Cues is [.., { IsTry: true } last] && last.End >= now && Step.RestSeconds > 0
                ? new CueSpan(CueKinds.Rest, done, now, now + Step.RestSeconds.Value, Step)
            : done == Count ? null
            : needsLeadIn ? new CueSpan(CueKinds.Rest, done + 1, now, now + LeadInSeconds, Step, IsLeadIn: true)
            : Step.Kind == StepKinds.Timed ? new CueSpan(CueKinds.Work, done + 1, now, now + Step.WorkSeconds!.Value, Step)
            : new CueSpan(CueKinds.Trace, done + 1, now, now + Step.Corners![^1].Seconds, Step);
    }

    private CueSpan? NextSet(double now, bool isLast, SelfPacedScorer selfPaced)
    {
        var last = Cues.LastOrDefault();
        var set =
            last is null ? 1
            : last.Kind == CueKinds.Rest ? last.Number + 1
            : last.Number;
        var missing =
            Step.Repetitions!.Value - Cues.Where(cue => cue.Kind == CueKinds.Repetitions && cue.Number == set).Sum(selfPaced.Done);
        if (missing <= 0 && set < Count)
        {
            if (Step.RestSeconds > 0)
            {
                return new CueSpan(CueKinds.Rest, set, now, now + Step.RestSeconds.Value, Step);
            }

            set++;
            missing = Step.Repetitions.Value;
        }

        var open = new CueSpan(CueKinds.Repetitions, set, now, double.PositiveInfinity, Step);
        if (missing <= 0)
        {
            return isLast ? open : null;
        }

        var doneAt = selfPaced.DoneAt(open, missing);
        if (isLast && set == Count)
        {
            CompleteAt = doneAt;
            return open;
        }

        return open with { End = doneAt ?? double.PositiveInfinity };
    }
}
