using EmgCluster.Gateway.Sources;

namespace EmgCluster.Gateway.Tests.Fixtures;

/// <summary>A whole gateway that publishes one source to a broker of its own.</summary>
internal sealed class SourceRun : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly TestBroker _broker;

    private SourceRun(TestCluster cluster, TestBroker broker, Source source, long spoolLimitBytes)
    {
        (Cluster, _broker) = (cluster, broker);
        var options = new GatewayOptions { Brokers = [broker.Address], SpoolLimitBytes = spoolLimitBytes, Observer = Journal };
        Finished = GatewayRun.RunAsync(options, [new DevicePlan("bed-1", source)], _stop.Token).WaitAsync(Wait.Deadline);
    }

    public TestCluster Cluster { get; }

    public Journal Journal { get; } = new();

    public Task Finished { get; }

    public static async Task<SourceRun> StartAsync(Source source, TestCluster? cluster = null, long spoolLimitBytes = GatewayOptions.DefaultSpoolLimitBytes)
    {
        cluster ??= new TestCluster();
        return new SourceRun(cluster, await TestBroker.StartAsync(cluster), source, spoolLimitBytes);
    }

    public Task UntilReceived(long samples) => Wait.Until(() => Cluster.Next >= samples, $"{samples} samples have arrived");

    public async Task<ReceivedStream[]> StopAsync()
    {
        await _stop.CancelAsync();
        await Finished;
        return Cluster.Streams;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Finished.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _broker.DisposeAsync();
        _stop.Dispose();
    }
}
