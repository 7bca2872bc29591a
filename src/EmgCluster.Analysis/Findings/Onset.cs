namespace EmgCluster.Analysis;

/// <summary>
/// Early news that a contraction has begun, for feedback and assistive devices. No <see cref="Contraction"/> follows
/// if it turns out shorter than the minimum.
/// </summary>
/// <param name="Start">Where the activity began.</param>
/// <param name="Confirmed">Where the detector became sure of it.</param>
public sealed record Onset(long Start, long Confirmed) : Finding(Start);
