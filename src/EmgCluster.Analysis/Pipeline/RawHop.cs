namespace EmgCluster.Analysis.Pipeline;

/// <summary>A hop as it arrived, with the samples round it. Valid only during the call.</summary>
internal readonly ref struct RawHop(long index, long start, ReadOnlySpan<float> padded, int length, int ahead)
{
    public long Index { get; } = index;

    public long Start { get; } = start;

    public int Length { get; } = length;

    /// <summary>How many later samples are known: the whole look-ahead, except at the end of a stream.</summary>
    public int Ahead { get; } = ahead;

    /// <summary>One earlier sample, the hop's own, the later ones, then arbitrary values for a vector load to run into.</summary>
    public ReadOnlySpan<float> Padded { get; } = padded;

    /// <summary>The hop's samples and the later ones.</summary>
    public ReadOnlySpan<float> Known => Padded.Slice(1, Length + Ahead);
}
