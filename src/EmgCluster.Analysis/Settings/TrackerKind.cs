using System.Text.Json.Serialization;

namespace EmgCluster.Analysis;

/// <summary>The estimator of the contraction level.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<TrackerKind>))]
public enum TrackerKind
{
    /// <summary>The expert mixture, adapted to the dynamic range of real EMG.</summary>
    [JsonStringEnumMemberName("mixture")]
    Mixture,

    /// <summary>The expert mixture with the constants for which its regret bound is proved.</summary>
    [JsonStringEnumMemberName("published")]
    Published,
}
