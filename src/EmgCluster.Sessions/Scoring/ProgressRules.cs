namespace EmgCluster.Sessions.Scoring;

/// <summary>
/// Scores against a prescription. The score is always out of what was prescribed, and a session is as good as its weakest muscle.
/// </summary>
internal static class ProgressRules
{
    public const string InProgress = "inProgress", Met = "met", NotMet = "notMet", Unscored = "unscored";

    public static PrescriptionProgress OfChannel(Prescription prescription, ChannelStatus channel, bool closed)
    {
        var prescribed = prescription.Sets * prescription.Repetitions;
        var done = channel.Repetitions;
        var good = channel.GoodRepetitions;
        int? set = done is { } count ? Math.Clamp(((count - 1) / prescription.Repetitions) + 1, 1, prescription.Sets) : null;
        return new PrescriptionProgress
        {
            Outcome = good is null ? Unscored : good >= prescribed ? Met : closed ? NotMet : InProgress,
            Prescribed = prescribed,
            Done = done,
            Good = good,
            Percent = good > prescribed ? 100 : 100.0 * good / prescribed,
            Set = set,
            Repetition = done - ((set - 1) * prescription.Repetitions),
            Reason = channel.GoodReason,
        };
    }

    /// <summary>
    /// What was done on a good signal stands. But a muscle that was not seen for much of the time cannot be said to have fallen short.
    /// </summary>
    public static PrescriptionProgress WithPoorSignal(PrescriptionProgress progress, string reason) =>
        progress.Outcome == NotMet ? progress with { Outcome = Unscored, Percent = null, Reason = reason } : progress;

    /// <summary>While any prescribed muscle is unscored the session has no percentage, and cannot be met.</summary>
    public static PrescriptionProgress OfSession(Prescription prescription, SessionPlan plan, IReadOnlyList<ChannelStatus> channels)
    {
        var prescribed = channels.Where(channel => channel.Progress is not null).ToList();
        var weakest = prescribed
            .Select(channel => channel.Progress!)
            .MinBy(progress => (progress.Good ?? int.MaxValue, progress.Done ?? int.MaxValue))
            ?? new PrescriptionProgress { Outcome = Unscored, Prescribed = prescription.Sets * prescription.Repetitions };
        var fellShort = prescribed.Exists(channel => channel.Progress!.Outcome == NotMet);
        return WhyUnscored(plan, prescribed) is { } reason
            ? weakest with
            {
                Outcome = fellShort ? NotMet : Unscored,
                Percent = null,
                Reason = reason,
            }
            : weakest;
    }

    private static string? WhyUnscored(SessionPlan plan, List<ChannelStatus> prescribed)
    {
        if (prescribed.Find(channel => channel.Progress!.Outcome == Unscored) is { } unscored)
        {
            return $"{Label(unscored.Side, unscored.Muscle ?? unscored.Name)}: {unscored.Progress!.Reason}";
        }

        var unheard = plan.Channels.FirstOrDefault(setup =>
            setup is { Prescribed: true } and ({ Muscle: not null } or { InUse: true })
            && plan.Uses(setup)
            && !prescribed.Exists(channel => channel.Device == setup.Device && channel.Name == setup.Channel));
        if (unheard is not null)
        {
            var label = Label(unheard.Side, unheard.Muscle ?? unheard.Channel);
            return $"{label}: No signal has come from channel {unheard.Channel} of {unheard.Device}.";
        }

        return prescribed.Count == 0 ? "No signal has come from a prescribed channel." : null;
    }

    private static string Label(string? side, string muscle) => side is null ? muscle : $"{muscle} ({side})";
}
