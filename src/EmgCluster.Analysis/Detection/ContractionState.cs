using System.Text.Json.Serialization;

namespace EmgCluster.Analysis;

/// <summary>The four states of the contraction machine.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<ContractionState>))]
public enum ContractionState
{
    [JsonStringEnumMemberName("rest")]
    Rest,

    /// <summary>Activity has begun, and is not yet confirmed.</summary>
    [JsonStringEnumMemberName("onset")]
    Onset,

    [JsonStringEnumMemberName("active")]
    Active,

    /// <summary>Activity has stopped, and may still return within the gap tolerance.</summary>
    [JsonStringEnumMemberName("offset")]
    Offset,
}
