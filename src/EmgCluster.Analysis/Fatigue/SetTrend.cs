using System.Text.Json.Serialization;

namespace EmgCluster.Analysis;

/// <summary>What the median frequency does over a set.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<FatigueTrend>))]
public enum FatigueTrend
{
    [JsonStringEnumMemberName("unknown")]
    Unknown,

    /// <summary>It stays level, rises, or falls by too little to matter.</summary>
    [JsonStringEnumMemberName("steady")]
    Steady,

    [JsonStringEnumMemberName("falling")]
    Falling,
}

/// <summary>
/// A robust line through a set's median frequencies, with amplitude and Dimitrov's index beside it.
/// The figures are null while the set is too short for a line. Changes are from its first repetition to its last, and a fall is negative.
/// </summary>
/// <param name="Reason">Why the direction is unknown; otherwise null.</param>
public sealed record SetTrend(FatigueTrend Direction, string? Reason = null)
{
    public double? StartHz { get; init; }

    public double? EndHz { get; init; }

    public double? ChangePercent { get; init; }

    public double? SlopeHzPerSecond { get; init; }

    /// <summary>The lower end of the slope's 95% confidence interval.</summary>
    public double? SlopeLowHzPerSecond { get; init; }

    /// <summary>The upper end of the slope's 95% confidence interval.</summary>
    public double? SlopeHighHzPerSecond { get; init; }

    public double? RmsChangePercent { get; init; }

    public double? DimitrovChangePercent { get; init; }
}
