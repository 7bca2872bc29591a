using EmgCluster.Analysis;
using EmgCluster.Recordings;

namespace EmgCluster.Reports;

/// <summary>One channel on its way through a pipeline, with the findings that its report will need.</summary>
internal sealed class ChannelRun(ChannelInfo channel, AnalysisSettings settings, ChannelPipeline pipeline, IPipelineSink? observer)
    : IPassiveSink
{
    private readonly List<Finding> _findings = [];

    public void Process(ReadOnlySpan<float> samples) => pipeline.Process(samples, this);

    public ChannelReport Finish(IReadOnlyDictionary<string, IReadOnlyList<SampleSpan>>? calibrations)
    {
        pipeline.Complete(this);
        return ChannelReport.Build(
            channel.Name,
            channel.Unit,
            channel.Rate,
            pipeline.Position,
            settings,
            _findings,
            calibrations?.GetValueOrDefault(channel.Name));
    }

    public void OnFinding(Finding finding)
    {
        if (finding is not (Onset or GradeChange))
        {
            _findings.Add(finding);
        }

        observer?.OnFinding(finding);
    }

    public void OnReading(in Reading reading) => observer?.OnReading(reading);
}
