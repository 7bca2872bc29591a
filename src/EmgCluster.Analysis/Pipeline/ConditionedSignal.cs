using System.Runtime.InteropServices;

namespace EmgCluster.Analysis.Pipeline;

/// <summary>
/// Keeps a whole channel as the live chain conditioned it, for the methods that need all of it. Give it to
/// <see cref="ChannelPipeline.Attach"/> before the first sample, and read it after <see cref="ChannelPipeline.Complete"/>.
/// </summary>
internal sealed class ConditionedSignal : PipelineStage
{
    private readonly List<float> _samples = [];
    private long _dropped;

    /// <summary>Filtered, and zero where masked.</summary>
    public ReadOnlySpan<float> Samples => CollectionsMarshal.AsSpan(_samples);

    /// <summary>Lets go of the samples so far. <see cref="Samples"/> then begins with the next.</summary>
    public void Drop()
    {
        _dropped += _samples.Count;
        _samples.Clear();
    }

    public override void OnHop(in Hop hop, ref Reading reading, IPipelineSink sink)
    {
        PadUpTo(hop.Start);
        _samples.AddRange(hop.Samples);
    }

    public override void Complete(long position, IPipelineSink sink) => PadUpTo(position);

    public override void Save(StateWriter writer) => throw new NotSupportedException("A whole recording is not checkpointed.");

    public override void Restore(StateReader reader) => throw new NotSupportedException("A whole recording is not checkpointed.");

    private void PadUpTo(long position)
    {
        var count = _samples.Count;
        CollectionsMarshal.SetCount(_samples, checked((int)(position - _dropped)));
        CollectionsMarshal.AsSpan(_samples)[count..].Clear();
    }
}
