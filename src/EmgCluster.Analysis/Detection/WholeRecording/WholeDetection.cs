using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Detection;

/// <summary>What a whole-recording detector found in one channel.</summary>
/// <param name="Thresholds">The threshold on the envelope for each 10 ms, the last holding from there on. Empty where none applies.</param>
internal sealed record WholeDetection(IReadOnlyList<SampleSpan> Spans, float[] Thresholds)
{
    /// <summary>The pipeline that measures and grades these contractions, when given the same samples again.</summary>
    public ChannelPipeline CreatePipeline(double rateHz, AnalysisSettings settings)
    {
        var pipeline = ChannelPipeline.ForSpans(rateHz, settings, Spans);
        pipeline.Attach(new ThresholdStage(Thresholds, rateHz));
        return pipeline;
    }

    private sealed class ThresholdStage(float[] thresholds, double rateHz) : PipelineStage
    {
        public override void OnHop(in Hop hop, ref Reading reading, IPipelineSink sink) =>
            reading.Threshold = thresholds.Length > 0 ? thresholds[(int)Math.Min(hop.Start * 100 / rateHz, thresholds.Length - 1)] : 0;

        public override void Save(StateWriter writer)
        {
        }

        public override void Restore(StateReader reader)
        {
        }
    }
}
