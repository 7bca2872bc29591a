namespace EmgCluster.Analysis;

/// <summary>The signal's quality from sample <paramref name="Start"/> until the next change. A channel starts out good.</summary>
/// <param name="MainsHz">The mains frequency being removed from here on (50 or 60), or null if none is.</param>
public sealed record QualityChange(long Start, SignalQuality Quality, int? MainsHz = null) : Finding(Start);
