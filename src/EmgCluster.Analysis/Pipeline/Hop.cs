namespace EmgCluster.Analysis.Pipeline;

/// <summary>10 ms of conditioned signal: 2 to 100 samples, or as few as one at the end of a stream. Valid only during the call.</summary>
internal readonly ref struct Hop(long start, ReadOnlySpan<float> padded, int length, bool masked)
{
    /// <summary>How many earlier samples <see cref="Padded"/> starts with.</summary>
    public const int History = 8;

    /// <summary>How far a vector load may run past the last sample. What it finds there is arbitrary, and must be masked off.</summary>
    public const int Overrun = 16;

    /// <summary>The index of the first sample.</summary>
    public long Start { get; } = start;

    public int Length { get; } = length;

    public long End => Start + Length;

    /// <summary>Some of the samples were lost or masked.</summary>
    public bool Masked { get; } = masked;

    /// <summary><see cref="History"/> earlier samples, the hop's own, then <see cref="Overrun"/> to spare.</summary>
    public ReadOnlySpan<float> Padded { get; } = padded;

    /// <summary>Filtered and free of mains, in the source's unit. Always finite; zero where masked.</summary>
    public ReadOnlySpan<float> Samples => Padded.Slice(History, Length);
}
