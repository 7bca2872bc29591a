namespace EmgCluster.Analysis.Fatigue;

/// <summary>50 ms of a channel, the step in which repetitions are found live.</summary>
/// <param name="Amplitude">Its RMS amplitude.</param>
/// <param name="State">The detector's state at its end.</param>
internal readonly record struct Tick(long Start, long End, float Amplitude, ContractionState State, bool Masked)
{
    public const int Hops = 5;

    public const int PerSecond = 20;
}
