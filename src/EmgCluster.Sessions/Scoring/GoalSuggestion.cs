namespace EmgCluster.Sessions.Scoring;

/// <summary>Goals for a muscle that has no MVC, from its rest and its tries so far. What cannot be known is null.</summary>
/// <param name="EffortMicrovolts">The middle one of its tries, by RMS.</param>
/// <param name="AboveMicrovolts">A goal to work above.</param>
/// <param name="BelowMicrovolts">A goal to stay under, for a muscle that is to keep quiet.</param>
/// <param name="Reason">Why there is no goal.</param>
[GenerateSerializer, Immutable, Alias("emg.GoalSuggestion")]
internal sealed record GoalSuggestion(
    string Device,
    string Channel,
    string? Muscle,
    string? Side,
    double? RestMicrovolts,
    double? EffortMicrovolts,
    double? AboveMicrovolts,
    double? BelowMicrovolts,
    string? Reason)
{
    /// <summary>Fewer counted tries than this suggest no effort.</summary>
    private const int FewestTries = 2;

    /// <summary>The effort is the median of this many of the last tries.</summary>
    private const int LatestTries = 5;

    /// <summary>A smaller goal is given to a tenth of a microvolt, since rounding to a whole one would move it noticeably.</summary>
    private const double WholeFromMicrovolts = 20;

    /// <summary>The goal lies this far from the rest towards the tries, so that it takes an effort and most tries reach it.</summary>
    private const double ShareOfTheWay = 0.6;

    /// <summary>A quiet muscle's level stays under this many times its rest.</summary>
    private const double QuietRatio = 2;

    /// <summary>The time over which a muscle that has made no try is taken to have rested.</summary>
    private const double RestSeconds = 10;

    public static GoalSuggestion[] For(Session session) =>
    [
        .. from score in session.Scores.LatestChannels
           let setup = session.Record.Plan.SetupOf(score.Id)
           where session.Record.Plan.Uses(setup)
           select For(score, setup, session.Scores.SettingsOf(score)),
    ];

    private static GoalSuggestion For(ChannelScore score, ChannelSetup setup, AnalysisSettings settings)
    {
        var tally = new ContractionTally(score.Series.Rate, settings);
        score.Contractions.ToList().ForEach(tally.Add);
        var tries = score.Contractions.Where(found => tally.Describe(found).IsCounted).TakeLast(LatestTries).ToList();
        var scale = Units.Microvolts(score.Series.Unit);
        var rest = scale * (Median(tries.Select(found => found.RestAmplitude).OfType<double>()) ?? RecentLevel(score.Levels));
        var effort = tries.Count >= FewestTries ? scale * Median(tries.Select(found => found.RmsAmplitude)) : null;
        var reason = scale is null ? "The channel's unit is not a voltage."
            : effort is null ? "Ask for a rest, and then a few tries."
            : null;
        var above = (rest ?? 0) + (ShareOfTheWay * (effort - (rest ?? 0)));
        return new GoalSuggestion(
            setup.Device,
            setup.Channel,
            setup.Muscle,
            setup.Side,
            Round(rest),
            Round(effort),
            Round(above),
            Round(QuietRatio * rest),
            reason);
    }

    private static double? RecentLevel(LevelLog levels)
    {
        var points = new LevelPoint[(int)(RestSeconds / LevelPoint.Seconds)];
        Array.Fill(points, LevelPoint.Unknown);
        levels.CopyTo(levels.End - points.Length, points);
        return Median(points.Where(point => point.IsKnown).Select(point => (double)point.Level));
    }

    private static double? Median(IEnumerable<double> values) =>
        values.Order().ToList() is { Count: > 0 } sorted ? sorted[sorted.Count / 2] : null;

    private static double? Round(double? microvolts) =>
        microvolts is { } value ? Math.Round(value, value < WholeFromMicrovolts ? 1 : 0) : null;
}
