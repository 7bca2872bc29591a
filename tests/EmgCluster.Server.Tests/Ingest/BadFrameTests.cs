using System.Diagnostics.Metrics;
using System.Text;
using EmgCluster.Grains;
using EmgCluster.Protocol;
using MQTTnet;
using MQTTnet.Formatter;

namespace EmgCluster.Server.Tests.Ingest;

public class BadFrameTests(SharedServer shared)
{
    private static readonly TestSignal Signal = TestSignal.Exercise();

    public static TheoryData<string, string> Frames => new()
    {
        { "malformed", "not a frame" },
        { "badRate", """{"stream":"x","first":0,"rate":-5,"channels":["a"],"samples":[[1]]}""" },
        { "raggedRows", """{"stream":"x","first":0,"rate":1000,"channels":["a","b"],"samples":[[1,2],[3]]}""" },
        { "tooManyChannels", $$"""{"stream":"x","first":0,"rate":1000,"channels":[{{string.Join(',', Enumerable.Range(0, 257).Select(i => $"\"c{i}\""))}}],"samples":[]}""" },
        { "streamChanged", """{"stream":"s1","first":3000,"rate":2000,"channels":["left","right"],"samples":[[1],[2]]}""" },
        { "streamChanged", """{"stream":"s1","first":3000,"rate":1000,"channels":["left"],"samples":[[1]]}""" },
        { "badIndex", """{"stream":"s1","first":9000000000,"rate":1000,"channels":["left","right"],"samples":[[1],[2]]}""" },
    };

    [Theory]
    [MemberData(nameof(Frames), DisableDiscoveryEnumeration = true)]
    public async Task Bad_frame_gets_its_reason_and_a_count_and_leaves_the_stream_whole(string reason, string json)
    {
        var server = await shared.Get();
        var counted = new System.Collections.Concurrent.ConcurrentBag<object?>();
        using var meter = new MeterListener();
        meter.SetMeasurementEventCallback<long>((_, _, tags, _) => counted.Add(tags[0].Value));
        meter.EnableMeasurementEvents(server.Service<Telemetry>().RefusedFrames);
        using var device = await server.Connect();
        await device.Send(Signal.Frames(to: 3000));

        await device.Publish(Topics.JsonFrames(device.Id), Encoding.UTF8.GetBytes(json));

        Assert.Equal(reason, (await device.NextError()).Reason);
        Assert.Contains(reason, counted);
        await device.Play(Signal, from: 3000);
        Signal.AssertGives(await server.Api.FinalReport(device.Id));
        Assert.Single(await server.Api.SessionsOf(device.Id));
    }

    [Theory]
    [InlineData(Limits.MaxFrameBytes + 1, MqttProtocolVersion.V311)]
    [InlineData(20 << 20, MqttProtocolVersion.V311)]
    [InlineData(2 << 20, MqttProtocolVersion.V500)]
    public async Task Oversize_frame_is_refused_and_the_connection_goes_on(int bytes, MqttProtocolVersion version)
    {
        var server = await shared.Get();
        using var device = await TestDevice.Connect(server.Server.MqttPort, TestServer.NewId(), version);

        await device.Publish(Topics.Frames(device.Id), new byte[bytes]);

        Assert.Equal(FrameReasons.TooLarge, (await device.NextError()).Reason);
        await device.Play(Signal);
        Signal.AssertGives(await server.Api.FinalReport(device.Id));
    }

    [Fact]
    public async Task Frame_just_under_the_limit_is_taken()
    {
        var (server, signal) = (await shared.Get(), TestSignal.Exercise(repetitions: 70));
        using var device = await server.Connect();

        await device.Send(signal.Frames(size: 131_000));

        signal.AssertGives(await server.Api.FinalReport(device.Id));
    }

    [Fact]
    public async Task Errors_are_rate_limited()
    {
        var server = await shared.Get();
        using var device = await server.Connect();

        await Task.WhenAll(Enumerable.Range(0, 500).Select(_ => device.Publish(Topics.Frames(device.Id), [0xFF])));
        await device.Play(Signal);

        Assert.InRange(device.Errors.Count, 1, 260);
    }

    [Fact]
    public async Task Device_id_that_breaks_the_rule_is_told_the_rule()
    {
        using var device = await (await shared.Get()).Connect("bed 7");

        await device.Publish("emg/v1/bed 7/frames", FrameCodec.Encode(Signal.Frame(0, 10)));

        Assert.Contains(Topics.DeviceRule, (await device.NextError()).Message);
    }

    [Fact]
    public async Task Client_cannot_publish_an_acknowledgement()
    {
        var server = await shared.Get();
        using var device = await server.Connect();

        var result = await device.Publish(Topics.Ack(device.Id), new Ack("other", 5).ToJson());
        await device.Play(Signal);

        Assert.NotEqual(MqttClientPublishReasonCode.Success, result.ReasonCode);
        Assert.All(device.Acks, ack => Assert.Equal(Signal.Stream, ack.Stream));
    }

    [Fact]
    public async Task Samples_after_the_end_are_refused()
    {
        using var device = await (await shared.Get()).Connect();
        await device.Send(Signal.Frame(0, 1000, end: true), Signal.Frame(1000, 2000));

        Assert.Equal(FrameReasons.StreamEnded, (await device.NextError()).Reason);
    }
}
