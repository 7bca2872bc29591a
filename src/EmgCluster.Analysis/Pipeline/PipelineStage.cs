using EmgCluster.Analysis.Fatigue;

namespace EmgCluster.Analysis.Pipeline;

/// <summary>
/// A step that runs after detection; <see cref="PipelineStages"/> lists them. Calls depend on the sample index alone, never on how
/// the input was cut. For each hop come <see cref="OnSpectrum"/> and <see cref="OnFinding"/>, if there are any, then <see cref="OnHop"/>.
/// Once a gap has lasted a few seconds the hops stop, and the first one after it starts at a later index.
/// </summary>
internal abstract class PipelineStage
{
    /// <summary>Takes 10 ms of signal. The stage may fill in its own fields of the reading, which arrive as zero.</summary>
    public virtual void OnHop(in Hop hop, ref Reading reading, IPipelineSink sink)
    {
    }

    public virtual void OnSpectrum(in ShortTimeSpectrum spectrum, IPipelineSink sink)
    {
    }

    /// <summary>Adds what the stage knows to a contraction, before anyone is told of it.</summary>
    public virtual Contraction Annotate(Contraction contraction) => contraction;

    /// <summary>Takes each onset, contraction, artifact and change of quality, just after the sink has had it.</summary>
    public virtual void OnFinding(Finding finding, IPipelineSink sink)
    {
    }

    /// <summary>Takes each contraction once more, after <see cref="OnFinding"/>, with what was measured for fatigue.</summary>
    public virtual void OnContraction(Contraction contraction, in Effort effort, IPipelineSink sink)
    {
    }

    public virtual void Reconfigure(AnalysisSettings settings)
    {
    }

    /// <summary>The stream has ended at <paramref name="position"/>, and any open contraction has been passed on.</summary>
    public virtual void Complete(long position, IPipelineSink sink)
    {
    }

    /// <inheritdoc cref="LiveChain.Prefetch"/>
    public virtual void Prefetch()
    {
    }

    public abstract void Save(StateWriter writer);

    /// <summary>Reads what <see cref="Save"/> wrote, into a stage newly made for the same rate.</summary>
    public abstract void Restore(StateReader reader);
}
