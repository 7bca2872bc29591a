namespace EmgCluster.Sessions.Plans;

/// <summary>What a change does to a session that has ended.</summary>
internal static class Corrections
{
    /// <summary>Why the session must be scored again; null if only its labels have changed.</summary>
    public static string? Between(SessionRecord before, SessionRecord after)
    {
        var channels = before.Plan.Channels
            .Concat(after.Plan.Channels)
            .Select(setup =>
                (Before: before.Plan.SetupOf(setup.Device, setup.Channel), After: after.Plan.SetupOf(setup.Device, setup.Channel)))
            .ToList();
        var mvcChanged = channels.Exists(pair => pair.Before.References?.Mvc != pair.After.References?.Mvc);
        return mvcChanged && before.Person != after.Person ? "It was moved to another person, and scored on that person's calibration."
            : mvcChanged ? "The MVC that it was scored on was corrected."
            : before.Plan.Prescription != after.Plan.Prescription ? "Its prescription was corrected."
            : channels.Exists(pair => pair.Before.Prescribed != pair.After.Prescribed) ? "Which muscles were prescribed was corrected."
            : null;
    }

    /// <summary>The edited plan, in which each channel is in use just as it was when the exercise was scored.</summary>
    /// <param name="recorded">The channels that the session has signal of.</param>
    public static SessionPlan KeepingScope(SessionPlan scored, SessionPlan edited, IEnumerable<ChannelId> recorded)
    {
        if (scored.Prescription is null && scored.Programme is null)
        {
            return edited;
        }

        var heard = recorded.ToHashSet();
        var channels =
            from id in edited.Channels.Concat(scored.Channels).Select(setup => new ChannelId(setup.Device, setup.Channel)).Union(heard)
            let before = scored.SetupOf(id)
            let setup = edited.SetupOf(id)
            let wasExpected = heard.Contains(id) || before.Muscle is not null || before.InUse == true
            select setup with
            {
                InUse = wasExpected && scored.Uses(before),
                Prescribed = setup.Muscle is null ? before.Prescribed : setup.Prescribed,
            };
        return edited with { Channels = [.. channels] };
    }
}
