using System.Text.Json.Serialization;

namespace EmgCluster.Analysis;

/// <summary>The rule that decides where contractions start and end.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<DetectorKind>))]
public enum DetectorKind
{
    /// <summary>Causal and scale-free, with no calibration.</summary>
    [JsonStringEnumMemberName("auto")]
    Auto,

    /// <summary>The envelope over a share of the MVC. Causal; needs an MVC.</summary>
    [JsonStringEnumMemberName("mvc")]
    Mvc,

    /// <summary>The envelope over its centred moving mean plus a multiple of its deviation. Needs the whole recording.</summary>
    [JsonStringEnumMemberName("adaptive")]
    Adaptive,

    /// <summary>As <see cref="Adaptive"/>, from past samples only.</summary>
    [JsonStringEnumMemberName("adaptiveCausal")]
    AdaptiveCausal,

    /// <summary>The envelope over a share of its highest value. Needs the whole recording.</summary>
    [JsonStringEnumMemberName("peak")]
    Peak,

    /// <summary>Timing from a device's "activated" channel, or as <see cref="Peak"/> without one. Needs the whole recording.</summary>
    [JsonStringEnumMemberName("dual")]
    Dual,

    /// <summary>The whole recording is one contraction: for a trial that was cut to a steady hold, with no rest in it.</summary>
    [JsonStringEnumMemberName("hold")]
    Hold,
}
