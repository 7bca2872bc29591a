using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Detection;

/// <summary>
/// A channel that is too long to hold in memory. It gives what a <see cref="WholeChannel"/> would, by reading and conditioning
/// the samples again each time that they are enumerated.
/// </summary>
/// <param name="blocks">The raw samples. Each block need be good only until the next.</param>
/// <param name="newPipeline">Gives a new pipeline for each reading.</param>
internal sealed class LongChannel(double rateHz, long length, IEnumerable<ReadOnlyMemory<float>> blocks, Func<ChannelPipeline> newPipeline)
{
    public double RateHz => rateHz;

    public long Length => length;

    /// <inheritdoc cref="ConditionedSignal.Samples"/>
    public IEnumerable<float> Samples
    {
        get
        {
            var signal = new ConditionedSignal();
            foreach (var _ in Run(new LossCollector(), signal))
            {
                for (var i = 0; i < signal.Samples.Length; i++)
                {
                    yield return signal.Samples[i];
                }

                signal.Drop();
            }
        }
    }

    /// <summary>
    /// The spans in which the signal was lost. They take a reading of their own, since each is known only after it has passed.
    /// </summary>
    public IReadOnlyList<Artifact> FindLosses()
    {
        var losses = new LossCollector();
        foreach (var _ in Run(losses, null))
        {
        }

        return losses.Found;
    }

    /// <summary>Pauses after each block, and after the end.</summary>
    private IEnumerable<long> Run(IPipelineSink sink, PipelineStage? stage)
    {
        var pipeline = newPipeline();
        if (stage is not null)
        {
            pipeline.Attach(stage);
        }

        foreach (var block in blocks)
        {
            pipeline.Process(block.Span, sink);
            yield return pipeline.Position;
        }

        pipeline.Complete(sink);
        yield return pipeline.Position;
    }

    private sealed class LossCollector : IPassiveSink
    {
        public List<Artifact> Found { get; } = [];

        public void OnFinding(Finding finding)
        {
            if (finding is Artifact artifact && WholeChannel.IsLoss(artifact))
            {
                Found.Add(artifact);
            }
        }

        public void OnReading(in Reading reading)
        {
        }
    }
}
