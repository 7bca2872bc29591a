using System.Text.Json.Serialization;

namespace EmgCluster.Analysis;

/// <summary>
/// Something that a <see cref="ChannelPipeline"/> found. Findings come in a deterministic order and are never revised;
/// within a channel, no two have the same type and start.
/// </summary>
/// <param name="Start">A sample index, counted from the stream's first sample.</param>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(Onset), "onset")]
[JsonDerivedType(typeof(Contraction), "contraction")]
[JsonDerivedType(typeof(Artifact), "artifact")]
[JsonDerivedType(typeof(QualityChange), "quality")]
[JsonDerivedType(typeof(Repetition), "repetition")]
[JsonDerivedType(typeof(FatigueAlert), "fatigueAlert")]
[JsonDerivedType(typeof(GradeChange), "grade")]
public abstract record Finding(long Start);
