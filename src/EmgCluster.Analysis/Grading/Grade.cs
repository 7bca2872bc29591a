using System.Text.Json.Serialization;

namespace EmgCluster.Analysis;

/// <summary>The strength of a contraction, from its rate of MOBD peaks.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Grade>))]
public enum Grade
{
    /// <summary>At rest, or not graded.</summary>
    [JsonStringEnumMemberName("none")]
    None,

    [JsonStringEnumMemberName("weak")]
    Weak,

    [JsonStringEnumMemberName("medium")]
    Medium,

    [JsonStringEnumMemberName("strong")]
    Strong,
}
