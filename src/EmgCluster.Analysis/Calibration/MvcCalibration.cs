using System.Text.Json.Serialization;

namespace EmgCluster.Analysis;

/// <summary>What a recording of maximal efforts says about one channel. <see cref="Calibrator"/> makes it.</summary>
public sealed record MvcCalibration
{
    /// <summary>The highest peak of the efforts; null if there was none.</summary>
    public MvcReference? Mvc { get; init; }

    /// <summary>Null without an effort, and for envelope input.</summary>
    public GradingCalibration? Grading { get; init; }

    /// <summary>In order of time.</summary>
    public required IReadOnlyList<CalibrationEffort> Efforts { get; init; }

    /// <summary>How far the weakest of the three strongest efforts lies under the MVC; null with fewer than two.</summary>
    public double? SpreadPercent { get; init; }

    /// <summary>Sentences for the person at the bedside. Empty when the calibration is sound.</summary>
    public required IReadOnlyList<string> ReasonsToRepeat { get; init; }

    /// <summary>The references, for <see cref="AnalysisSettings.WithChannel"/>.</summary>
    [JsonIgnore]
    public ChannelSettings References => new(Mvc, Grading);
}

/// <summary>One effort of a calibration. Seconds count from the first of the samples that were given.</summary>
/// <param name="PeakAmplitude">The highest value of its 50 ms RMS envelope, in the source's unit.</param>
public sealed record CalibrationEffort(double StartSeconds, double EndSeconds, double PeakAmplitude);
