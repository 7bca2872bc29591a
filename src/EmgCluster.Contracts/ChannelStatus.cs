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
}
