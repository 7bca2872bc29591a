using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Detection;

/// <summary>Decides, hop by hop, where the contractions are, and has each one measured and reported.</summary>
internal abstract class ContractionFinder
{
    public ContractionState State { get; protected set; }

    /// <summary>The envelope above which activity is seen.</summary>
    public float Threshold { get; protected set; }

    public abstract void Step(in HopSummary hop, float envelope, IPipelineSink sink);

    /// <summary>What came after <paramref name="position"/> has turned out to be an artifact.</summary>
    public abstract void CutAt(long position, IPipelineSink sink);

    public abstract void Complete(long position, IPipelineSink sink);

    public abstract void Configure(AnalysisSettings settings);

    /// <inheritdoc cref="LiveChain.Prefetch"/>
    public virtual void Prefetch()
    {
    }

    public abstract void Save(StateWriter writer);

    public abstract void Restore(StateReader reader);
}
