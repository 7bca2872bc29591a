namespace EmgCluster.Contracts;

/// <summary>How alike one muscle's left and right are, by the mean peak amplitude of their repetitions.</summary>
[GenerateSerializer, Immutable, Alias("emg.MuscleSymmetry")]
public sealed record MuscleSymmetry
{
    [Id(0)]
    public required string Muscle { get; init; }

    /// <summary>The weaker side as a share of the stronger, so 100 is equal.</summary>
    [Id(1)]
    public double? Percent { get; init; }

    /// <summary><c>left</c> or <c>right</c>; null if they are equal.</summary>
    [Id(2)]
    public string? Weaker { get; init; }

    /// <summary>The left side's mean peak, in <see cref="Unit"/>.</summary>
    [Id(3)]
    public double? Left { get; init; }

    [Id(4)]
    public double? Right { get; init; }

    [Id(5)]
    public string? Unit { get; init; }

    /// <summary>Why <see cref="Percent"/> is null.</summary>
    [Id(6)]
    public string? Reason { get; init; }
}
