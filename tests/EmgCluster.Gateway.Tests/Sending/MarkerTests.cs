using EmgCluster.Gateway.Tests.Fixtures;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Tests.Sending;

public sealed class MarkerTests : IDisposable
{
    private static readonly SignalLayout Layout = new(1000, ["biceps"], ["uV"]);

    private readonly TempFolder _spool = new();
    private readonly TestCluster _cluster = new();

    [Fact]
    public async Task Markers_outlive_an_outage_a_restart_and_a_torn_write_and_come_between_their_samples_and_the_end()
    {
        // The outage has a broker of its own, so that nothing that the killed gateway sent can still arrive after it.
        await using (var down = await TestBroker.StartAsync(new TestCluster { IsDown = true }))
        await using (var killed = Gateway(down))
        {
            Record(killed.Open("bed-1"), [.. Enumerable.Range(0, 200).Select(i => $"Step {i}")]);
        }

        await File.AppendAllTextAsync(_spool.File("bed-1/markers.jsonl"), "\n{\"label\": \"To");
        _cluster.MarkersToIgnore = 3;
        await using var broker = await TestBroker.StartAsync(_cluster);
        await using var gateway = Gateway(broker);
        await gateway.Open("bed-1").DrainAsync(default).WaitAsync(Wait.Deadline);

        Assert.Equal(
            Enumerable.Range(0, 200).Select(i => ($"Step {i}", (long?)(200 * i) + 7, true)),
            _cluster.Markers.Select(each => (each.Marker.Label, each.Marker.Index, each.InTime)).OrderBy(each => each.Index));
        Assert.False(File.Exists(_spool.File("bed-1/markers.jsonl")));
    }

    [Fact]
    public async Task Cluster_that_ignores_markers_still_gets_the_streams_end_and_the_markers_are_sent_until_it_takes_them()
    {
        await using var broker = await TestBroker.StartAsync(_cluster);
        _cluster.MarkersToIgnore = int.MaxValue;
        await using var gateway = Gateway(broker);
        var device = gateway.Open("bed-1");

        Record(device, ["\tLeft\nheel ", "\u0001", new string('x', Marker.MaxLabelLength - 1) + "💪"]);

        await Wait.Until(() => _cluster.Streams is [{ Ended: true }], "the stream ends");
        _cluster.MarkersToIgnore = 0;
        await device.DrainAsync(default).WaitAsync(Wait.Deadline);
        Assert.Equal(
            ["Left heel", new string('x', Marker.MaxLabelLength - 1)],
            _cluster.Markers.OrderBy(each => each.Marker.Index).Select(each => each.Marker.Label));
    }

    public void Dispose() => _spool.Dispose();

    /// <summary>A frame of 200 samples for each label, marked at its eighth.</summary>
    private static void Record(GatewayDevice device, string[] labels)
    {
        var stream = device.Open(Layout.Describe("s1", DateTimeOffset.UtcNow));
        foreach (var (i, label) in labels.Index())
        {
            device.Write(stream, new float[200]);
            device.Mark(stream, (200 * i) + 7, label);
        }

        device.End(stream);
    }

    private EdgeGateway Gateway(TestBroker broker) => new(new GatewayOptions { Brokers = [broker.Address], SpoolFolder = _spool.Path });
}
