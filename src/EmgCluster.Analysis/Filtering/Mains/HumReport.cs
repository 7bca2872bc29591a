namespace EmgCluster.Analysis.Filtering.Mains;

/// <summary>What the canceller saw in a block of 100 ms. All is zero if the block was broken.</summary>
/// <param name="Power">The mean square of what was left.</param>
/// <param name="Coherence">The share of that which is surely hum, since it was there in the block before too.</param>
/// <param name="LeftOnLines">The part of <paramref name="Power"/> that lay on the harmonics.</param>
/// <param name="InputShare">The share of the power that lay on the harmonics before anything was subtracted.</param>
/// <param name="Removed">The mean square of the hum that was subtracted.</param>
internal readonly record struct HumReport(double Power, double Coherence, double LeftOnLines, double InputShare, double Removed);
