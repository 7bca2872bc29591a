using System.Text.Json.Serialization;

namespace EmgCluster.Analysis;

/// <summary>Which mains hum to remove.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<MainsMode>))]
public enum MainsMode
{
    [JsonStringEnumMemberName("auto")]
    Auto,

    [JsonStringEnumMemberName("off")]
    Off,

    [JsonStringEnumMemberName("50")]
    Hz50,

    [JsonStringEnumMemberName("60")]
    Hz60,
}
