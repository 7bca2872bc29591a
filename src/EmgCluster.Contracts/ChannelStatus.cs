namespace EmgCluster.Contracts;

/// <summary>One channel's totals within a session, over all the streams of its device.</summary>
[GenerateSerializer, Immutable, Alias("emg.ChannelStatus")]
public sealed record ChannelStatus
{
    [Id(0)]
    public required string Device { get; init; }

    [Id(1)]
    public required string Name { get; init; }

    [Id(2)]
    public string? Unit { get; init; }

    /// <summary>Samples a second.</summary>
    [Id(3)]
    public double Rate { get; init; }

    /// <summary>How much signal is on disk, gaps included.</summary>
    [Id(4)]
    public double Seconds { get; init; }

    /// <summary>Leaves out minor contractions, so it can fall when a much stronger one shows earlier ones to be minor.</summary>
    [Id(5)]
    public int ContractionCount { get; init; }

    /// <summary><c>good</c>, <c>noisy</c>, <c>hum</c>, <c>clipping</c>, <c>flat</c> or <c>droppingOut</c>.</summary>
    [Id(6)]
    public required string Quality { get; init; }

    /// <summary>What to do about the quality; null when it is good.</summary>
    [Id(7)]
    public string? Advice { get; init; }

    [Id(8)]
    public string? Muscle { get; init; }

    /// <summary><c>left</c> or <c>right</c>.</summary>
    [Id(9)]
    public string? Side { get; init; }

    /// <summary>The session's prescription, if it has one, applies to this channel.</summary>
    [Id(10)]
    public bool Prescribed { get; init; }

    /// <summary>The envelope of a maximum voluntary contraction, in <see cref="Unit"/>.</summary>
    [Id(11)]
    public double? Mvc { get; init; }

    /// <summary><c>measured</c>, <c>entered</c> or <c>estimated</c>.</summary>
    [Id(12)]
    public string? MvcSource { get; init; }

    /// <summary>When the MVC was measured, in this session or an earlier one.</summary>
    [Id(13)]
    public DateTimeOffset? CalibratedAt { get; init; }

    /// <summary>
    /// What a repetition's peak must reach to meet the target, on the scale of <see cref="ChannelTick.Envelope"/>.
    /// Null without an MVC or a target.
    /// </summary>
    [Id(14)]
    public double? TargetAmplitude { get; init; }

    /// <summary>How long a good repetition lasts; null without a target.</summary>
    [Id(15)]
    public double? HoldSeconds { get; init; }

    /// <summary>
    /// Why nothing could be counted: the signal was too poor, and no repetition was done while it was good. The figures that follow are
    /// then null.
    /// </summary>
    [Id(16)]
    public string? Unscored { get; init; }

    /// <summary>The contractions that are not minor, and were made in the exercise. The figures that follow are of these.</summary>
    [Id(17)]
    public int? Repetitions { get; init; }

    [Id(18)]
    public int? GoodRepetitions { get; init; }

    /// <summary>Why <see cref="GoodRepetitions"/> is null.</summary>
    [Id(19)]
    public string? GoodReason { get; init; }

    [Id(20)]
    public double? SecondsUnderTension { get; init; }

    /// <summary>The mean repetition over the mean rest between two.</summary>
    [Id(21)]
    public double? WorkRestRatio { get; init; }

    /// <summary>Why <see cref="WorkRestRatio"/> is null.</summary>
    [Id(22)]
    public string? WorkRestReason { get; init; }

    [Id(23)]
    public double? MeanPeakAmplitude { get; init; }

    /// <summary><see cref="MeanPeakAmplitude"/> as a share of <see cref="Mvc"/>.</summary>
    [Id(24)]
    public double? MeanMvcPercent { get; init; }

    [Id(25)]
    public required FatigueStatus Fatigue { get; init; }

    /// <summary>Null unless a prescription applies to this channel.</summary>
    [Id(26)]
    public PrescriptionProgress? Progress { get; init; }

    /// <summary>How much of <see cref="Seconds"/> had a quality other than good.</summary>
    [Id(27)]
    public double PoorSignalSeconds { get; init; }

    /// <summary>The device that the MVC was measured on.</summary>
    [Id(28)]
    public string? CalibratedOn { get; init; }

    /// <summary>The question to put to a clinician about an MVC from another device; null once it is answered.</summary>
    [Id(29)]
    public string? MvcDoubt { get; init; }

    /// <summary>False for a channel with no electrodes: one without a muscle, in a session where others have one.</summary>
    [Id(30)]
    public bool InUse { get; init; }

    /// <summary>
    /// The <see cref="ChannelTick.SmoothedLevel"/> that is on target, where a patient's line is drawn; null without an MVC or a target.
    /// </summary>
    [Id(31)]
    public double? TargetLevel { get; init; }

    /// <summary>Why <see cref="Repetitions"/> may be wrong; null if there is no reason to think so.</summary>
    [Id(32)]
    public DoubtStatus? Doubt { get; init; }
}
