namespace EmgCluster.Recordings.Simulation;

internal enum RandomUse
{
    Anatomy,
    Firing,
    Noise,
    Effort,
    Speed,
    Dropout,
}

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, 2014). Unlike <see cref="Random"/> it costs nothing to start, so each repetition
/// can have a sequence of its own, and its output does not depend on the runtime's version.
/// </summary>
internal struct SeededRandom(int seed, RandomUse use, long index = 0)
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(Mix((((ulong)(uint)seed << 8) | (uint)use) + Step) + (ulong)index);

    public double Uniform() => (Next() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Mean 0 and variance 1, from the sum of four uniform numbers: near normal, and never beyond 3.47.</summary>
    public double Normal()
    {
        var bits = Next();
        var sum = (int)((bits & 0xFFFF) + ((bits >> 16) & 0xFFFF) + ((bits >> 32) & 0xFFFF) + (bits >> 48));
        return (sum - (2 * 0xFFFF)) * (1.7320508075688772 / 0x10000);
    }

    private ulong Next() => Mix(_state += Step);

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
