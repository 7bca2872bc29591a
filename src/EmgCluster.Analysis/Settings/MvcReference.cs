using System.Text.Json.Serialization;

namespace EmgCluster.Analysis;

/// <summary>The envelope of a maximum voluntary contraction, in the channel's unit, and where that figure came from.</summary>
public sealed record MvcReference(double Value, MvcSource Source = MvcSource.Entered);

[JsonConverter(typeof(JsonStringEnumConverter<MvcSource>))]
public enum MvcSource
{
    /// <summary>Typed in by a person.</summary>
    [JsonStringEnumMemberName("entered")]
    Entered,

    /// <summary>Calibrated from recorded maximal efforts.</summary>
    [JsonStringEnumMemberName("measured")]
    Measured,

    /// <summary>Inferred from efforts that were not known to be maximal. It never makes a contraction good.</summary>
    [JsonStringEnumMemberName("estimated")]
    Estimated,
}
