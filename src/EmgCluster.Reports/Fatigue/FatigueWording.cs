using EmgCluster.Analysis;
using EmgCluster.Recordings;
using static System.FormattableString;

namespace EmgCluster.Reports.Fatigue;

/// <summary>A set in words.</summary>
internal static class FatigueWording
{
    /// <summary>Whether most of a set's repetitions are windows of a long hold. It may have a brief effort or two at its edges.</summary>
    public static bool IsHold(SetReport set) => set.Repetitions.Count(repetition => repetition.Sustained) * 2 > set.Repetitions.Count;

    public static string Describe(SetReport set)
    {
        var extent = IsHold(set)
            ? Invariant($"a hold of {set.EndSeconds - set.StartSeconds:0} s")
            : Wording.Count(set.Repetitions.Count, "repetition");
        return $"set {set.Number} ({extent}): {Describe(set.Trend)}";
    }

    private static string Describe(SetTrend trend) => trend.StartHz is null
        ? $"trend unknown. {trend.Reason}"
        : Invariant($"trend {EnumNames.Of(trend.Direction)}, {trend.StartHz:0} to {trend.EndHz:0} Hz ({trend.ChangePercent:+0;-0;0}%; ")
            + Invariant($"95% interval of the slope {trend.SlopeLowHzPerSecond:0.00} to {trend.SlopeHighHzPerSecond:0.00} Hz/s), ")
            + Invariant($"RMS {trend.RmsChangePercent:+0;-0;0}%, Dimitrov's index {trend.DimitrovChangePercent:+0;-0;0}%.");
}
