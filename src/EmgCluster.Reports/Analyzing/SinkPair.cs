using EmgCluster.Analysis;

namespace EmgCluster.Reports;

/// <summary>Hands a channel's findings and readings to two sinks.</summary>
internal sealed class SinkPair(IPipelineSink first, IPipelineSink second) : IPipelineSink
{
    /// <summary>Pairs two lists of a sink for each channel, either of which may be absent.</summary>
    public static IReadOnlyList<IPipelineSink>? Join(IReadOnlyList<IPipelineSink>? first, IReadOnlyList<IPipelineSink>? second) =>
        first is null || second is null ? first ?? second : [.. first.Zip(second, (a, b) => new SinkPair(a, b))];

    public void OnFinding(Finding finding)
    {
        first.OnFinding(finding);
        second.OnFinding(finding);
    }

    public void OnReading(in Reading reading)
    {
        first.OnReading(reading);
        second.OnReading(reading);
    }
}
