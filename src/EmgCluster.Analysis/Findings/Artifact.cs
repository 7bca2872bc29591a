using System.Text.Json.Serialization;

namespace EmgCluster.Analysis;

/// <summary>A span, up to and not including sample <paramref name="End"/>, in which the signal cannot be trusted.</summary>
public sealed record Artifact(long Start, long End, ArtifactKind Kind) : Finding(Start);

/// <summary>What spoiled a span of signal.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<ArtifactKind>))]
public enum ArtifactKind
{
    /// <summary>The sensor filled lost packets with one value.</summary>
    [JsonStringEnumMemberName("dropout")]
    Dropout,

    /// <summary>Samples that never arrived, or that arrived as NaN.</summary>
    [JsonStringEnumMemberName("gap")]
    Gap,

    /// <summary>The signal ran into the amplifier's limit, so amplitudes read low.</summary>
    [JsonStringEnumMemberName("clipping")]
    Clipping,

    /// <summary>The signal stood still.</summary>
    [JsonStringEnumMemberName("flat")]
    Flat,

    /// <summary>Mains interference too strong or unsteady to be removed.</summary>
    [JsonStringEnumMemberName("hum")]
    Hum,

    /// <summary>A few samples far from their neighbours, as from a static discharge or a corrupt packet.</summary>
    [JsonStringEnumMemberName("spike")]
    Spike,
}
