namespace EmgCluster.Sessions.Scoring.Programmes;

/// <summary>Scores repetitions that the person paces, by the rule of a prescription. A set is as good as its weakest muscle.</summary>
internal sealed class SelfPacedScorer(ProgrammeSignal signal)
{
    public int Done(CueSpan cue) => ByChannel(cue).Select(tries => tries.Count).DefaultIfEmpty().Min();

    /// <summary>When every working muscle had done this many since the cue began; null if one has not yet.</summary>
    public double? DoneAt(CueSpan cue, int count) =>
        ByChannel(cue) is { Count: > 0 } all && all.TrueForAll(tries => tries.Count >= count)
            ? all.Max(tries => tries[count - 1].EndSeconds)
            : null;

    /// <summary>The weakest muscle's repetitions. One is good only if the muscles that are to keep quiet did so during it.</summary>
    public IEnumerable<StepTry> Tries(CueSpan cue)
    {
        var goals = signal.GoalsOf(cue.Step);
        var judged = ByChannel(cue)
            .Select(tries =>
                tries.ConvertAll(done => done with { Good = goals.Obstacle is null ? done.Good & StayedBelow(goals, done) : null }));
        return judged.MinBy(tries => (tries.Count(done => done.Good == true), tries.Count)) ?? [];
    }

    /// <summary>False if one muscle did not, and otherwise null if one was not seen.</summary>
    private bool? StayedBelow(StepGoals goals, StepTry done)
    {
        bool? held = true;
        foreach (var channel in goals.Channels.Where(channel => channel.Below is not null))
        {
            var share = new GoalShare();
            share.Add(signal.Levels(channel, done.StartSeconds, done.EndSeconds), low: null, channel.Below);
            held &= share.Value is { } value ? value >= LevelMeasures.GoodShare : null;
        }

        return held;
    }

    private List<List<StepTry>> ByChannel(CueSpan cue)
    {
        var channels = signal.GoalsOf(cue.Step).Channels;
        var working = channels.Any(channel => channel.Above is not null)
            ? channels.Where(channel => channel.Above is not null)
            : channels.Where(channel => channel.Setup.Prescribed && channel.Below is null);
        return [.. working.Select(channel => Repetitions(channel, cue).ToList())];
    }

    private IEnumerable<StepTry> Repetitions(GoalChannel channel, CueSpan cue)
    {
        var rate = channel.Series.Rate;
        foreach (var (score, offset) in signal.ScoresOf(channel))
        {
            var tally = new ContractionTally(rate, Targeted(signal.SettingsOf(score), channel, cue.Step));
            var within = score.Contractions
                .Where(found =>
                    offset + ((found.Start + found.End) / (2 * rate)) is var middle && middle >= cue.Start && middle < cue.End)
                .ToList();
            within.ForEach(tally.Add);
            foreach (var found in within.Select(tally.Describe).Where(found => found.IsCounted))
            {
                var hasTarget = channel.Above is not null || cue.Step.HoldSeconds is not null;
                yield return new StepTry
                {
                    StartSeconds = offset + found.StartSeconds,
                    EndSeconds = offset + found.EndSeconds,
                    Good = !hasTarget || found.IsGood,
                };
            }
        }
    }

    /// <summary>A goal in microvolts is put as half of an MVC that is twice as large, since the rule is stated in shares of one.</summary>
    private static AnalysisSettings Targeted(AnalysisSettings settings, GoalChannel channel, ProgrammeStep step) =>
        channel is { Above: { } level, AbovePercent: null }
            ? settings with
            {
                Mvc = new MvcReference(2 * level * MvcReference.PeakOverSustained) { Sustained = 2 * level },
                TargetMvcPercent = 50,
                TargetSeconds = step.HoldSeconds,
            }
            : settings with
            {
                TargetMvcPercent = channel.AbovePercent,
                TargetSeconds = step.HoldSeconds,
            };
}
