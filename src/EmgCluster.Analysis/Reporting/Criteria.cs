namespace EmgCluster.Analysis.Reporting;

/// <summary>What one channel's settings ask of a good contraction.</summary>
internal sealed class Criteria(double rateHz, AnalysisSettings settings)
{
    /// <summary>The MVC, unless it is only an estimate.</summary>
    public double? TrustedMvc { get; } = settings.Mvc is { Source: not MvcSource.Estimated } mvc ? mvc.Value : null;

    /// <summary>The published detectors have a threshold of their own, and all that passes it counts.</summary>
    public bool MarksMinor => settings.Detector == DetectorKind.Auto;

    public bool JudgesMvc => TrustedMvc is not null && settings.TargetMvcPercent is not null;

    public bool JudgesDuration => settings.TargetSeconds is not null;

    public double? MvcPercent(double peakAmplitude) => 100 * peakAmplitude / settings.Mvc?.Value;

    public bool? MeetsMvc(double peakAmplitude) => JudgesMvc ? MvcPercent(peakAmplitude) >= settings.TargetMvcPercent : null;

    public bool? MeetsDuration(long samples) => JudgesDuration ? samples / rateHz >= settings.TargetSeconds : null;

    public bool IsGood(double peakAmplitude, long samples) => (JudgesMvc || JudgesDuration) && MeetsMvc(peakAmplitude) != false && MeetsDuration(samples) != false;
}
