namespace EmgCluster.Analysis;

/// <summary>Takes what a <see cref="ChannelPipeline"/> produces, on the caller's thread.</summary>
public interface IPipelineSink
{
    void OnFinding(Finding finding);

    /// <summary>Called for every 10 ms of signal.</summary>
    void OnReading(in Reading reading);
}
