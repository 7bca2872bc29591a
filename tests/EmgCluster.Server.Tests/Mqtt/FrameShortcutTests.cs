using EmgCluster.Protocol;
using EmgCluster.Server.Mqtt;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Formatter;

namespace EmgCluster.Server.Tests.Mqtt;

public sealed class FrameShortcutTests(SharedServer shared)
{
    [Theory]
    [InlineData(MqttProtocolVersion.V311)]
    [InlineData(MqttProtocolVersion.V500)]
    public async Task Frames_of_two_devices_on_one_connection_arrive_whole_and_in_order_however_each_is_published(MqttProtocolVersion version)
    {
        var server = await shared.Get();
        string[] ids = [TestServer.NewId(), TestServer.NewId()];
        TestSignal[] signals = [TestSignal.Exercise(2, seed: 1), TestSignal.Exercise(2, seed: 2)];
        using var device = await TestDevice.Connect(server.Server.MqttPort, ids[0], version);
        await device.Client.SubscribeAsync(Topics.Ack(ids[1]));
        var frames = Array.ConvertAll(signals, signal => new Queue<Frame>(signal.Frames(size: 80)));
        var random = new Random(1);

        for (var sender = 0; frames.Any(left => left.Count > 0); sender = random.Next(5) == 0 ? 1 - sender : sender)
        {
            if (frames[sender].TryDequeue(out var frame))
            {
                await device.Client.PublishAsync(new MqttApplicationMessage
                {
                    Topic = Topics.Frames(ids[sender]),
                    PayloadSegment = FrameCodec.Encode(frame),
                    QualityOfServiceLevel = (MQTTnet.Protocol.MqttQualityOfServiceLevel)(random.Next(8) == 0 ? 1 : 0),
                    ContentType = version == MqttProtocolVersion.V500 && random.Next(8) == 0 ? "application/x-protobuf" : null,
                });
            }
        }

        await Wait.Until(() => device.Acks.Count(ack => ack.Ended) >= 2, "both streams are stored");
        foreach (var (id, signal) in ids.Zip(signals))
        {
            var session = Assert.Single(await server.Api.SessionsOf(id))!;
            signal.AssertGives(await server.Api.Get($"/api/sessions/{session["id"]}/report"));
        }
    }

    [Fact]
    public void Nothing_passes_before_the_broker_has_let_the_topic_in_or_after_the_client_is_cut_off()
    {
        var shortcut = new FrameShortcut();
        var packet = new ReceivedMqttPacket(0x30, new byte[] { 0, 1, (byte)'t', 7 }, 6);
        Assert.Null(shortcut.TryTake(packet, default));

        shortcut.Open("u", (_, _) => Task.CompletedTask);
        Assert.Null(shortcut.TryTake(packet, default));

        shortcut.Close();
        shortcut.Open("t", (_, _) => Task.CompletedTask);
        Assert.Null(shortcut.TryTake(packet, default));
    }
}
