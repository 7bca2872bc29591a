namespace EmgCluster.Analysis;

/// <summary>A contraction as a person or a detector marked it, in seconds from the first sample.</summary>
/// <param name="EndSeconds">Null where only the onset was marked.</param>
public readonly record struct Mark(double StartSeconds, double? EndSeconds);
