namespace EmgCluster.Sessions.Scoring.Programmes;

/// <summary>A channel in use, and what one step asks of it, in its own unit.</summary>
internal sealed record GoalChannel(ChannelSeries Series, ChannelSetup Setup, AnalysisSettings Settings)
{
    public double? Above { get; init; }

    /// <summary>What <see cref="Above"/> was given as, if that was a share of the MVC.</summary>
    public double? AbovePercent { get; init; }

    public double? Below { get; init; }

    public bool HasGoal => Above is not null || Below is not null;

    /// <summary>The sustained MVC, unless there is none or it is only an estimate.</summary>
    public double? Mvc => Settings.Mvc is { Source: not MvcSource.Estimated } ? Settings.SustainedMvc : null;

    public string Label => Setup.Muscle is { } muscle ? $"{muscle} {Setup.Side}".TrimEnd() : Setup.Channel;
}

/// <summary>A step's goals, turned into levels of the session's channels.</summary>
/// <param name="Obstacle">Why one of the goals cannot be judged; null if all can.</param>
/// <param name="Unmatched">The same, if the reason is that a goal names none of the channels.</param>
internal sealed record StepGoals(IReadOnlyList<GoalChannel> Channels, string? Obstacle, string? Unmatched)
{
    /// <param name="channels">Those in use, with no goals.</param>
    public static StepGoals Of(ProgrammeStep step, IEnumerable<GoalChannel> channels)
    {
        var all = channels.ToList();
        string? obstacle = null, unmatched = null;
        foreach (var goal in step.Goals)
        {
            var places = Enumerable.Range(0, all.Count).Where(place => IsFor(goal, all[place].Setup)).ToList();
            unmatched ??= places.Count == 0 ? WhyUnmatched(goal, all) : null;
            foreach (var place in places)
            {
                var channel = all[place];
                var microvolts = Units.Microvolts(channel.Series.Unit);
                obstacle ??= (goal.AbovePercent ?? goal.BelowPercent) is not null && channel.Mvc is null
                    ? $"{channel.Label}: the goal is a share of the MVC, and there is none. Calibrate, or give the goal in microvolts."
                    : (goal.AboveMicrovolts ?? goal.BelowMicrovolts) is not null && microvolts is null
                    ? $"{channel.Label}: the goal is in microvolts, and the channel's unit is not known to be a voltage."
                    : null;
                var above = (goal.AbovePercent / 100 * channel.Mvc) ?? (goal.AboveMicrovolts / microvolts);
                var below = (goal.BelowPercent / 100 * channel.Mvc) ?? (goal.BelowMicrovolts / microvolts);
                all[place] = channel with
                {
                    Above = above ?? channel.Above,
                    AbovePercent = above is null ? channel.AbovePercent : goal.AbovePercent,
                    Below = below ?? channel.Below,
                };
            }
        }

        return new StepGoals(all, unmatched ?? obstacle, unmatched);
    }

    /// <summary>A channel that was given no muscle, as in a file, answers to a muscle and a side that its name holds.</summary>
    private static bool IsFor(Goal goal, ChannelSetup setup)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        var isNamed = goal.Channel is { } channel ? setup.Channel.Equals(channel, AnyCase)
            : goal.Muscle is { } muscle ? setup.Muscle?.Equals(muscle, AnyCase) ?? setup.Channel.Contains(muscle, AnyCase)
            : setup.Prescribed;
        var isOnSide = goal.Side is not { } side
            || (setup.Side?.Equals(side, AnyCase)
                ?? setup.Channel
                    .Split(' ', '_', '-', '.', '(', ')')
                    .Any(word => word.Equals(side, AnyCase) || word.Equals(side[..1], AnyCase)));
        return isNamed && isOnSide && (goal.Device ?? setup.Device) == setup.Device;
    }

    private static string WhyUnmatched(Goal goal, List<GoalChannel> channels)
    {
        var name = $"{goal.Channel ?? goal.Muscle ?? "a prescribed channel"} {goal.Side}".TrimEnd();
        return channels.Count == 0
            ? $"No signal has come from {name}."
            : $"No signal has come from {name}. The channels in use are {string.Join(", ", channels.Select(channel => channel.Label))}.";
    }
}
