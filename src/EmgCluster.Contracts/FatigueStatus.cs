namespace EmgCluster.Contracts;

/// <summary>What the median frequency has done over a channel's latest set.</summary>
[GenerateSerializer, Immutable, Alias("emg.FatigueStatus")]
public sealed record FatigueStatus
{
    /// <summary><c>falling</c>, <c>steady</c> or <c>unknown</c>.</summary>
    [Id(0)]
    public required string Trend { get; init; }

    /// <summary>From the set's first repetition to its latest. A fall is negative.</summary>
    [Id(1)]
    public double? ChangePercent { get; init; }

    /// <summary>That of the latest repetition.</summary>
    [Id(2)]
    public double? MedianFrequencyHz { get; init; }

    /// <summary>Why the trend is unknown.</summary>
    [Id(3)]
    public string? Reason { get; init; }
}
