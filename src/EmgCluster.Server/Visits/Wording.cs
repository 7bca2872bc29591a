using System.Globalization;
using EmgCluster.Contracts;
using EmgCluster.Reports.Html;

namespace EmgCluster.Server.Visits;

/// <summary>What was asked and done, in a therapist's words.</summary>
internal static class Wording
{
    public static string Muscle(string? muscle, string? side, string otherwise) => $"{muscle ?? otherwise} {side}".TrimEnd();

    public static string Muscle(ChannelStatus channel) => Muscle(channel.Muscle, channel.Side, channel.Name);

    public static string Muscle(StepChannel channel) => Muscle(channel.Muscle, channel.Side, channel.Name);

    public static string Name(StepResult step) => step.Name ?? step.Kind switch
    {
        "rest" => "Rest",
        "timed" => "Work and rest",
        "trace" => "Trace",
        _ => "Repetitions",
    };

    /// <summary>Such as "6 × 5 s work, 4 s rest; Wrist extensors above 5 µV".</summary>
    public static string Asked(ProgrammeStep step)
    {
        var rest = step.RestSeconds > 0 ? $", {Seconds(step.RestSeconds)} rest" : "";
        var count = Number(step.Count ?? 1);
        var timing = step.Kind switch
        {
            "rest" => $"{Seconds(step.Seconds)} at rest",
            "timed" => $"{count} × {Seconds(step.WorkSeconds)} work{rest}",
            "trace" => $"{count} × a trace of {Seconds(step.Corners is [.., var last] ? last.Seconds : null)}{rest}",
            _ => $"{Number(step.Sets ?? 1)} × {Number(step.Repetitions)}{Hold(step.HoldSeconds)}"
                + (rest.Length > 0 && step.Sets > 1 ? $"{rest} between sets" : ""),
        };
        return string.Join("; ", step.Goals.Select(Asked).Prepend(timing));
    }

    public static string Asked(Prescription asked)
    {
        var effort = asked.MvcPercent is { } share ? $", at {Number(share)}% of MVC" : "";
        return $"{Number(asked.Sets)} × {Number(asked.Repetitions)}{effort}{Hold(asked.HoldSeconds)}";
    }

    /// <summary>Such as "4 of 6 good, 6 done".</summary>
    public static string Done(StepResult step)
    {
        var done = step switch
        {
            { State: "pending" or "skipped" or "stopped", Done: 0, StartSeconds: null } => "not done",
            { Kind: "rest", Done: 0 } => "not completed",
            { Kind: "rest", Good: null } => "done",
            { Kind: "rest" } => step.Good > 0 ? "goal met" : "goal not met",
            { Good: null } => $"{Number(step.Done)} of {Number(step.Prescribed)} done",
            _ => $"{Number(step.Good)} of {Number(step.Prescribed)} good, {Number(step.Done)} done",
        };
        return Capital(done + step.State switch
        {
            "skipped" => " (skipped)",
            "stopped" when step.StartSeconds is not null => " (stopped)",
            "running" => " (under way)",
            _ => "",
        });
    }

    public static string Done(PrescriptionProgress progress) => progress is { Good: { } good, Outcome: not "unscored" }
        ? $"{Outcome(progress.Outcome)}: {Number(good)} good of {Number(progress.Prescribed)} prescribed, {Number(progress.Done)} done"
        : $"Unscored. {progress.Reason}".TrimEnd();

    public static string Outcome(string outcome) => outcome switch
    {
        "met" => "Met",
        "notMet" => "Not met",
        "inProgress" => "Under way",
        _ => "Unscored",
    };

    public static string Symmetry(MuscleSymmetry pair) => pair switch
    {
        { Percent: null } => $"Not known. {pair.Reason}",
        { Weaker: null } or { Percent: >= 99.5 } => "Both sides are alike.",
        _ => $"The {pair.Weaker} side has {Percent(pair.Percent)} of the other's amplitude.",
    };

    public static string Fatigue(FatigueStatus fatigue) => fatigue switch
    {
        { Trend: "falling", ChangePercent: { } change } => $"median frequency fell {Percent(-change)}",
        { Trend: "unknown" } => Figures.Unknown,
        _ => fatigue.Trend,
    };

    public static string Amplitude(double? value, string? unit) => Amount.Of(value, unit)?.ToString() ?? Figures.Unknown;

    public static string Percent(double? value) =>
        value is { } known ? $"{Number(Math.Round(known, MidpointRounding.AwayFromZero))}%" : Figures.Unknown;

    public static string Number(double? value) => value?.ToString("0.##", CultureInfo.InvariantCulture) ?? Figures.Unknown;

    public static string Seconds(double? seconds) => seconds is null ? Figures.Unknown : $"{Number(seconds)} s";

    /// <summary>Such as 42 s, or 3 min 5 s.</summary>
    public static string Duration(double? seconds) =>
        seconds is not { } known
            ? Figures.Unknown
            : Math.Round(known, MidpointRounding.AwayFromZero) switch
            {
                < 60 and var whole => Seconds(whole),
                var whole => $"{Number(Math.Floor(whole / 60))} min {Seconds(whole % 60)}",
            };

    private static string Asked(Goal goal)
    {
        string?[] limits =
        [
            goal.AbovePercent is { } abovePercent ? $"above {Number(abovePercent)}% of MVC" : null,
            goal.AboveMicrovolts is { } above ? $"above {Number(above)} {Amount.Microvolts}" : null,
            goal.BelowPercent is { } belowPercent ? $"below {Number(belowPercent)}% of MVC" : null,
            goal.BelowMicrovolts is { } below ? $"below {Number(below)} {Amount.Microvolts}" : null,
        ];
        return $"{Muscle(goal.Muscle, goal.Side, goal.Channel ?? "")} {string.Join(" and ", limits.OfType<string>())}".Trim();
    }

    private static string Hold(double? seconds) => seconds > 0 ? $", held for {Seconds(seconds)}" : "";

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];
}
