using static System.FormattableString;

namespace EmgCluster.Sessions.Plans;

/// <summary>Whether a programme can be run. A refusal names the step and the cause.</summary>
internal static class ProgrammeRules
{
    public const string Kinds = "repetitions, timed, rest or trace";

    private const int MostSteps = 100;
    private const int MostGoals = 64;
    private const int MostCorners = 200;
    private const int MostTries = 2000;
    private const int LongestName = 100;
    private const double ShortestSeconds = 0.2;
    private const double LongestSeconds = 3600;

    /// <exception cref="RefusalException">It cannot.</exception>
    public static void Check(Programme programme)
    {
        var steps = programme.Steps ?? [];
        Refuse(
            "The programme",
            NameFault(programme.Name) ?? (steps.Count is 0 or > MostSteps ? Invariant($"it needs 1 to {MostSteps} steps.") : null));
        foreach (var (index, step) in steps.Index())
        {
            Refuse(Invariant($"Step {index + 1}"), step is null ? "it is empty." : Faults(step).FirstOrDefault(fault => fault is not null));
        }

        Refuse(
            "The programme",
            steps.Sum(step => step.Prescribed()) > MostTries ? Invariant($"it asks for more than {MostTries} repetitions in all.") : null);
    }

    private static void Refuse(string subject, string? fault)
    {
        if (fault is not null)
        {
            throw new RefusalException(Refusal.Invalid, $"{subject}: {fault}");
        }
    }

    private static IEnumerable<string?> Faults(ProgrammeStep step)
    {
        var kind = step.Kind;
        yield return kind is StepKinds.Repetitions or StepKinds.Timed or StepKinds.Rest or StepKinds.Trace
            ? null
            : $"its kind must be {Kinds}.";
        yield return NameFault(step.Name);
        yield return Member("seconds", step.Seconds, ShortestSeconds, LongestSeconds, kind is StepKinds.Rest, isNeeded: true);
        yield return Member("workSeconds", step.WorkSeconds, ShortestSeconds, LongestSeconds, kind is StepKinds.Timed, isNeeded: true);
        yield return Member("repetitions", step.Repetitions, 1, 1000, kind is StepKinds.Repetitions, isNeeded: true);
        yield return Member("count", step.Count, 1, 1000, kind is StepKinds.Timed or StepKinds.Trace);
        yield return Member("restSeconds", step.RestSeconds, 0, LongestSeconds, kind is not StepKinds.Rest);
        yield return Member("sets", step.Sets, 1, 100, kind is StepKinds.Repetitions);
        yield return Member("holdSeconds", step.HoldSeconds, 0.01, LongestSeconds, kind is StepKinds.Repetitions);
        yield return Member("bandPercent", step.BandPercent, 1, 100, kind is StepKinds.Trace);
        yield return kind is StepKinds.Trace ? ShapeFault(step) : step.Corners is null ? null : $"a {kind} step has no corners.";
        yield return step.Goals is { Count: <= MostGoals } ? null : Invariant($"goals must be a list of at most {MostGoals}.");
        foreach (var goal in step.Goals)
        {
            yield return goal is null ? "a goal is empty." : GoalFault(goal);
        }

        yield return kind is StepKinds.Trace && !step.Goals.Any(goal => (goal.AbovePercent ?? goal.AboveMicrovolts) is not null)
            ? "a trace needs a goal with abovePercent or aboveMicrovolts, which its corners are shares of."
            : null;

        string? Member(string name, double? value, double least, double most, bool isUsed, bool isNeeded = false) =>
            !isUsed ? value is null ? null : $"a {kind} step has no {name}."
            : value is null && isNeeded ? $"a {kind} step needs {name}."
            : RangeFault(name, value, least, most);
    }

    private static string? ShapeFault(ProgrammeStep step) =>
        step.Corners is not { Count: >= 2 and <= MostCorners } corners || corners.Contains(null)
            ? Invariant($"a trace needs 2 to {MostCorners} corners.")
        : corners[0].Seconds != 0 || corners.Zip(corners.Skip(1)).Any(pair => pair.Second.Seconds < pair.First.Seconds)
            ? "its corners must be in order, from 0 seconds."
        : RangeFault("its last corner's seconds", corners[^1].Seconds, ShortestSeconds, LongestSeconds)
            ?? corners
                .Select(corner => RangeFault("a corner's percent", corner.Percent, 0, 200))
                .FirstOrDefault(fault => fault is not null);

    private static string? GoalFault(Goal goal) =>
        (goal.AbovePercent ?? goal.AboveMicrovolts ?? goal.BelowPercent ?? goal.BelowMicrovolts) is null
            ? "a goal needs abovePercent, belowPercent, aboveMicrovolts or belowMicrovolts."
        : goal is { AbovePercent: not null, AboveMicrovolts: not null } or { BelowPercent: not null, BelowMicrovolts: not null }
            ? "a goal gives one level in both percent and microvolts."
        : goal.AbovePercent >= goal.BelowPercent || goal.AboveMicrovolts >= goal.BelowMicrovolts
            ? "a goal cannot be met, since it must be above a level that it must be below."
        : goal is { Channel: not null, Muscle: not null } ? "a goal names a channel or a muscle, not both."
        : goal.Side is not (null or ChannelSetup.Left or ChannelSetup.Right) ? "a goal's side must be left or right."
        : NameFault(goal.Muscle)
            ?? RangeFault("abovePercent", goal.AbovePercent, 0.1, 200)
            ?? RangeFault("belowPercent", goal.BelowPercent, 0.1, 200)
            ?? RangeFault("aboveMicrovolts", goal.AboveMicrovolts, 0.01, 100_000)
            ?? RangeFault("belowMicrovolts", goal.BelowMicrovolts, 0.01, 100_000);

    private static string? RangeFault(string name, double? value, double least, double most) =>
        value is null || (value >= least && value <= most) ? null : Invariant($"{name} must be from {least} to {most}, and is {value}.");

    private static string? NameFault(string? name) =>
        name is null || (name.Length <= LongestName && !name.Any(char.IsControl))
            ? null
            : Invariant($"a name has at most {LongestName} characters, on one line.");
}
