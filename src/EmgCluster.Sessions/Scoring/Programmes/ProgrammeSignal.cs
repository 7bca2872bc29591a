namespace EmgCluster.Sessions.Scoring.Programmes;

/// <summary>
/// A session's channels as a programme's scorers see them: on the session's clock, whatever tracks they came in.
/// It lasts as long as the plan and the tracks' places stay as they are.
/// </summary>
internal sealed class ProgrammeSignal(Session session)
{
    private readonly Dictionary<ProgrammeStep, StepGoals> _goals = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<ChannelSeries, (ChannelScore Score, double Offset)[]> _placed = [];

    /// <summary>The time up to which a try can be judged.</summary>
    public double Horizon
    {
        get
        {
            // The levels trail the samples by a few hundredths of a second. A second device may be a whole commit behind the first.
            const double TrailSeconds = 0.1;
            var ends = session.Tracks.Where(track => track.IsOpen).Select(track => session.Clock.OffsetOf(track) + track.Seconds);
            var end = session.Clock.End.Seconds;
            return ends.Where(other => other > end - (2 * FrameTimes.LiveSeconds)).DefaultIfEmpty(end).Min()
                + (session.Record.ClosedAt is null ? -TrailSeconds : TrailSeconds);
        }
    }

    public StepGoals GoalsOf(ProgrammeStep step)
    {
        if (!_goals.TryGetValue(step, out var goals))
        {
            var plan = session.Record.Plan;
            _goals[step] = goals = StepGoals.Of(
                step,
                from score in session.Scores.LatestChannels
                let setup = plan.SetupOf(score.Id)
                where plan.Uses(setup)
                select new GoalChannel(score.Series, setup, session.Scores.SettingsOf(score)));
        }

        return goals;
    }

    /// <summary>One point for each <see cref="LevelPoint.Seconds"/> between two times.</summary>
    public LevelPoint[] Levels(GoalChannel channel, double from, double to)
    {
        var points = new LevelPoint[Math.Max(0, (int)Math.Round((to - from) / LevelPoint.Seconds))];
        Array.Fill(points, LevelPoint.Unknown);
        foreach (var (score, offset) in ScoresOf(channel))
        {
            score.Levels.CopyTo((long)Math.Round((from - offset) / LevelPoint.Seconds), points);
        }

        return points;
    }

    /// <summary>The channel's scores with their tracks' places, earliest first.</summary>
    public (ChannelScore Score, double Offset)[] ScoresOf(GoalChannel channel)
    {
        if (!_placed.TryGetValue(channel.Series, out var placed))
        {
            var scores = session.Scores.Series[channel.Series];
            var places = scores.Select(score => (Score: score, Offset: session.Clock.OffsetOf(session.Scores.TrackOf(score))));
            _placed[channel.Series] = placed = [.. places.OrderBy(each => each.Offset)];
        }

        return placed;
    }

    /// <summary>Grows whenever a sample from before this time arrives.</summary>
    public double StoredBefore(double time) => session.Tracks.Sum(track => Math.Min(time, session.Clock.OffsetOf(track) + track.Seconds));

    public AnalysisSettings SettingsOf(ChannelScore score) => session.Scores.SettingsOf(score);
}
