using EmgCluster.Gateway.Brokers;
using EmgCluster.Gateway.Playing;
using EmgCluster.Gateway.Tests.Fixtures;

namespace EmgCluster.Gateway.Tests.Brokers;

public class FailoverTests
{
    private readonly TestCluster _cluster = new();
    private readonly Journal _journal = new();

    [Theory]
    [InlineData(false, "was lost")]
    [InlineData(true, "stopped answering")]
    public async Task Stream_goes_on_through_another_broker(bool freezes, string notice)
    {
        await using var first = await TestBroker.StartAsync(_cluster);
        await using var second = await TestBroker.StartAsync(_cluster);
        await using var gateway = Gateway(first.Address, second.Address);
        var device = gateway.Open("bed-1");
        var playback = gateway.Play(device, Ramp.Feed());
        await Wait.Until(() => _cluster.Next > 0, "samples arrive");

        var (used, spare) = first.Frames > 0 ? (first, second) : (second, first);
        if (freezes)
        {
            used.Freeze();
        }
        else
        {
            await used.StopAsync();
        }

        await Wait.Until(() => spare.Frames > 0, "the other broker is used");
        await FinishAsync(device, playback);
        Ramp.AssertWhole(Assert.Single(_cluster.Streams), playback.Position);
        Assert.NotEqual(0, _journal.Count(notice));
    }

    [Fact]
    public async Task Samples_wait_for_a_broker_that_starts_late()
    {
        var port = FreePort.Next();
        await using var gateway = Gateway(new BrokerAddress("127.0.0.1", port));
        var device = gateway.Open("bed-1");
        var playback = gateway.Play(device, Ramp.Feed(50_000), new PlaybackOptions { Speed = double.PositiveInfinity });
        await playback.Written;
        await _journal.Until("Cannot reach");

        await using var broker = await TestBroker.StartAsync(_cluster, port);

        await FinishAsync(device, playback);
        Ramp.AssertWhole(Assert.Single(_cluster.Streams), 50_000);
    }

    [Fact]
    public async Task What_a_full_spool_gave_up_is_exactly_the_clusters_gap()
    {
        _cluster.IsDown = true;
        await using var broker = await TestBroker.StartAsync(_cluster);
        await using var gateway = new EdgeGateway(new GatewayOptions { Brokers = [broker.Address], SpoolLimitBytes = 128 << 10, Observer = _journal });
        var device = gateway.Open("bed-1");
        var playback = gateway.Play(device, Ramp.Feed(50_000), new PlaybackOptions { Speed = 1000 });
        await playback.Written;
        await Wait.Until(() => broker.Frames > 0, "frames are dropped");

        _cluster.IsDown = false;

        await FinishAsync(device, playback);
        var (stream, kept) = (Assert.Single(_cluster.Streams), _journal.Losses.Last().Next);
        Assert.Equal(kept, _journal.Losses.Sum(loss => loss.Next - loss.First));
        Assert.Equal([(0, kept)], stream.Gaps);
        Assert.Equal(Ramp.Row(0, kept, 50_000 - kept), stream.Rows[0].Skip((int)kept));
    }

    [Fact]
    public async Task Feed_that_can_wait_loses_nothing_to_a_small_spool()
    {
        await using var broker = await TestBroker.StartAsync(_cluster);
        await using var gateway = new EdgeGateway(new GatewayOptions { Brokers = [broker.Address], SpoolLimitBytes = 128 << 10, Observer = _journal });
        var device = gateway.Open("bed-1");

        await gateway.Play(device, Ramp.Feed(100_000), new PlaybackOptions { Speed = 1000, WaitsForRoom = true }).Written.WaitAsync(Wait.Deadline);

        await device.DrainAsync(default).WaitAsync(Wait.Deadline);
        Ramp.AssertWhole(Assert.Single(_cluster.Streams), 100_000);
    }

    private static async Task FinishAsync(GatewayDevice device, Playback playback)
    {
        playback.Stop();
        await playback.Written;
        await device.DrainAsync(default).WaitAsync(Wait.Deadline);
    }

    private EdgeGateway Gateway(params BrokerAddress[] brokers) => new(new GatewayOptions { Brokers = brokers, Observer = _journal });
}
