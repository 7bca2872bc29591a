namespace EmgCluster.Sessions.Scoring.Programmes;

/// <summary>
/// Scores what is done on cue: timed work, a trace, or a rest. It reads only levels, so nothing depends on how contractions were found.
/// </summary>
internal sealed class CuedScorer(ProgrammeSignal signal)
{
    private const double DefaultBandPercent = 25;

    /// <summary>The tries that are over. All the stretches of a rest step make one try.</summary>
    public IEnumerable<StepTry> Tries(StepRun run, double horizon)
    {
        if (run.Step.Kind != StepKinds.Rest)
        {
            return run.Cues.Where(cue => cue.IsTry && cue.End <= horizon).Select(cue => Judge([cue]));
        }

        return run.CompleteAt <= horizon ? [Judge(run.Cues)] : [];
    }

    /// <summary>The share of the time in these cues for which a channel's goal held; null if it has none, or too little was seen.</summary>
    public double? OnTarget(ChannelSeries series, IEnumerable<CueSpan> cues)
    {
        var share = new GoalShare();
        foreach (var cue in cues)
        {
            if (signal.GoalsOf(cue.Step).Channels.First(each => each.Series == series) is not { HasGoal: true } channel)
            {
                continue;
            }

            var skipped = cue.IsTry ? LevelMeasures.Settling(cue.End - cue.Start) : 0;
            var levels = signal.Levels(channel, cue.Start + skipped, cue.End);
            if (cue.Step.Corners is null || channel.Above is not { } full)
            {
                share.Add(levels, channel.Above, channel.Below);
                continue;
            }

            for (var i = 0; i < levels.Length; i++)
            {
                var (low, high) = Band(cue.Step, full, skipped + ((i + 1) * LevelPoint.Seconds));
                share.Add(levels.AsSpan(i, 1), low, high);
            }
        }

        return share.Value;
    }

    /// <summary>The levels that follow a trace at this time into it.</summary>
    /// <param name="full">The level of the trace's 100%.</param>
    private static (double Low, double High) Band(ProgrammeStep step, double full, double seconds)
    {
        var corners = step.Corners!;
        var after = corners.FirstOrDefault(corner => corner.Seconds >= seconds) ?? corners[^1];
        var before = corners.LastOrDefault(corner => corner.Seconds < seconds) ?? after;
        var percent = after.Seconds > before.Seconds
            ? double.Lerp(before.Percent, after.Percent, (seconds - before.Seconds) / (after.Seconds - before.Seconds))
            : after.Percent;
        var band = step.BandPercent ?? DefaultBandPercent;
        return (full * (percent - band) / 100, full * (percent + band) / 100);
    }

    private StepTry Judge(List<CueSpan> cues)
    {
        var goals = signal.GoalsOf(cues[^1].Step);
        var shares = goals.Channels.Where(channel => channel.HasGoal).Select(channel => OnTarget(channel.Series, cues)).ToList();
        bool? good = goals.Obstacle is not null || shares.Count == 0 ? null
            : shares.Exists(share => share < LevelMeasures.GoodShare) ? false
            : shares.Contains(null) ? null
            : true;
        return new StepTry { StartSeconds = cues[0].Start, EndSeconds = cues[^1].End, Good = good };
    }
}
