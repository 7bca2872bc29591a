namespace EmgCluster.Analysis;

/// <summary>Samples from <paramref name="Start"/> up to, and not including, <paramref name="End"/>.</summary>
public readonly record struct SampleSpan(long Start, long End)
{
    public long Length => End - Start;
}
