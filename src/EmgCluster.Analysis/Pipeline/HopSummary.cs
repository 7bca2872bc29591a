namespace EmgCluster.Analysis.Pipeline;

/// <summary>What detection needs to know of a conditioned hop.</summary>
internal struct HopSummary
{
    public long Index;
    public long Start;
    public long End;

    /// <summary>The mean square.</summary>
    public double Power;

    /// <summary>The mean square of the steps between samples. Beside <see cref="Power"/>, it tells how fast the signal is.</summary>
    public double StepPower;

    /// <summary>The mean of the samples before the filters.</summary>
    public float Baseline;

    /// <summary>
    /// <see cref="Power"/> in single precision. Rounding it at each use would be slow, since that waits for whatever its register held.
    /// </summary>
    public float RoundedPower;

    /// <summary>The level tracker's standard deviation; zero if the hop is blind.</summary>
    public float Level;

    /// <summary>The level as a person watches it.</summary>
    public float SmoothedLevel;

    /// <summary>The RMS of the last 50 ms; zero if the hop is blind.</summary>
    public float Envelope;

    /// <summary>Some of the samples were lost or masked.</summary>
    public bool Masked;

    /// <summary>Too little is left to say anything about the muscle.</summary>
    public bool Blind;

    public readonly int Length => (int)(End - Start);
}
