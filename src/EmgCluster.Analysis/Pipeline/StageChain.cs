using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Fatigue;

namespace EmgCluster.Analysis.Pipeline;

/// <summary>Passes what the chain produces to the sink and to each <see cref="PipelineStage"/>.</summary>
internal sealed class StageChain(double rateHz, AnalysisSettings settings)
{
    private readonly List<PipelineStage> _attached = [];
    private PipelineStage[] _stages = [.. PipelineStages.For(rateHz, settings)];

    public void Attach(PipelineStage stage)
    {
        _attached.Add(stage);
        _stages = [.. _stages, stage];
    }

    public void Reconfigure(AnalysisSettings changed)
    {
        var earlier = _stages;
        _stages =
        [
            .. PipelineStages
                .For(rateHz, changed)
                .Select(fresh => earlier.FirstOrDefault(stage => stage.GetType() == fresh.GetType()) ?? fresh),
            .. _attached,
        ];
        foreach (var stage in _stages.Intersect(earlier))
        {
            stage.Reconfigure(changed);
        }
    }

    public void Emit(Finding finding, IPipelineSink sink)
    {
        sink.OnFinding(finding);
        foreach (var stage in _stages)
        {
            stage.OnFinding(finding, sink);
        }
    }

    public void OnContraction(Contraction contraction, in Effort effort, IPipelineSink sink)
    {
        foreach (var stage in _stages)
        {
            stage.OnContraction(contraction, effort, sink);
        }
    }

    public Contraction Annotate(Contraction contraction)
    {
        foreach (var stage in _stages)
        {
            contraction = stage.Annotate(contraction);
        }

        return contraction;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OnHop(in Hop hop, ref Reading reading, IPipelineSink sink)
    {
        foreach (var stage in _stages)
        {
            stage.OnHop(hop, ref reading, sink);
        }
    }

    public void OnSpectrum(in ShortTimeSpectrum spectrum, IPipelineSink sink)
    {
        foreach (var stage in _stages)
        {
            stage.OnSpectrum(spectrum, sink);
        }
    }

    public void Prefetch()
    {
        foreach (var stage in _stages)
        {
            stage.Prefetch();
        }
    }

    public void Complete(long position, IPipelineSink sink) => Array.ForEach(_stages, stage => stage.Complete(position, sink));

    public void Save(StateWriter writer) => Array.ForEach(_stages, stage => stage.Save(writer));

    public void Restore(StateReader reader) => Array.ForEach(_stages, stage => stage.Restore(reader));
}
