namespace EmgCluster.Sessions.Scoring;

/// <summary>
/// Keeps an open session's memory from growing. Its totals need a contraction, and its programme a level, only until they have taken it in.
/// A later step that must judge the past again throws <see cref="PastReleasedException"/>.
/// </summary>
internal static class SessionPast
{
    /// <summary>
    /// Levels are kept for this long before they are needed, since a second device can move the programme's horizon back.
    /// </summary>
    private const double MarginSeconds = 2;

    /// <summary>Call it after each step and before that is stored. If it returns, the session can give its status.</summary>
    /// <exception cref="PastReleasedException">The step has changed how something that was released is judged.</exception>
    public static void RequirePast(this Session session)
    {
        if (session.Record.ClosedAt is not null)
        {
            return;
        }

        var schedule = session.Scores.Schedule;
        var levelsFrom = schedule is null ? (double?)null : session.Scores.Programme.UnsettledFrom(schedule);
        foreach (var score in session.Scores.All)
        {
            session.Scores.Judged(score);
            if (schedule is { IsSelfPaced: true })
            {
                score.RequireContractions();
            }

            if (levelsFrom is { } from)
            {
                score.Levels.RequireFrom(session.PointAt(score, from));
            }
        }
    }

    /// <summary>Call it once a step is stored.</summary>
    public static void ReleasePast(this Session session)
    {
        // A step that the person paces is laid out anew from its contractions whenever there is another.
        if (session.Record.ClosedAt is not null || session.Scores.Schedule is { IsSelfPaced: true })
        {
            return;
        }

        var levelsFrom = session.Scores.Schedule is { } schedule ? session.Scores.Programme.UnsettledFrom(schedule) : (double?)null;
        foreach (var score in session.Scores.All)
        {
            score.ReleaseContractions();
            if (levelsFrom is { } from)
            {
                score.Levels.ReleaseBefore(session.PointAt(score, from - MarginSeconds));
            }
        }
    }

    private static long PointAt(this Session session, ChannelScore score, double seconds) =>
        (long)Math.Floor((seconds - session.Clock.OffsetOf(session.Scores.TrackOf(score))) / LevelPoint.Seconds);
}
