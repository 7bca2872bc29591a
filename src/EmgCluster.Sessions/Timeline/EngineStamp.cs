using static System.FormattableString;

namespace EmgCluster.Sessions.Timeline;

/// <summary>
/// What decides a track's findings besides its own settings. A track is carried on only under the stamp that it began with.
/// </summary>
/// <param name="Defaults">What each live detector fills in for the settings that are left out; null for a track of release 0.1.0.</param>
[GenerateSerializer, Immutable, Alias("emg.EngineStamp")]
internal sealed record EngineStamp(int Number, string? Defaults)
{
    public static EngineStamp Current { get; } = new(AnalysisEngine.Current, DescribeDefaults());

    public bool IsCurrent => Number == Current.Number && (Defaults ?? Current.Defaults) == Current.Defaults;

    private static string DescribeDefaults() =>
        string.Join(
            "; ",
            from detector in new[] { DetectorKind.Auto, DetectorKind.Mvc, DetectorKind.AdaptiveCausal }
            let filled = DetectorParameters.Resolve(new AnalysisSettings { Detector = detector })
            select Invariant($"{JsonName.Of(detector)}: threshold {filled.ThresholdPercent}%, ")
                + Invariant($"minimum {filled.MinimumSeconds} s, gap {filled.GapSeconds} s"));
}
