namespace EmgCluster.Recordings;

/// <summary>A note on a moment or a span of a recording. Seconds count from the first sample.</summary>
public sealed record Annotation(double StartSeconds, double? DurationSeconds, string Text);
