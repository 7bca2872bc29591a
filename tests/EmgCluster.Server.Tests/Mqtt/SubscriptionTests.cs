using System.Buffers;
using System.Collections.Concurrent;
using EmgCluster.Protocol;
using EmgCluster.Server.Mqtt;
using MQTTnet;

namespace EmgCluster.Server.Tests.Mqtt;

public sealed class SubscriptionTests(SharedServer shared)
{
    [Theory]
    [InlineData("emg/v1/ID/ack", true)]
    [InlineData("emg/v1/ID/#", true)]
    [InlineData("emg/v1/+/ack", true)]
    [InlineData("+/v1/ID/+", true)]
    [InlineData("#", true)]
    [InlineData("emg/v1/ID/error", false)]
    [InlineData("emg/v1/ID2/ack", false)]
    [InlineData("emg/v1/+/events", false)]
    [InlineData("emg/v1/ID", false)]
    public async Task Message_reaches_the_filters_that_match_it(string filter, bool matches)
    {
        using var listener = await Listener.Connect(await shared.Get());
        await listener.Client.SubscribeAsync(filter.Replace("ID", listener.Id, StringComparison.Ordinal));

        Assert.Equal(matches ? 1 : 0, (await listener.CopiesOfAnAck()).Length);
    }

    [Fact]
    public async Task Overlapping_filters_give_one_copy_with_the_identifier_of_each_until_they_are_dropped()
    {
        using var listener = await Listener.Connect(await shared.Get());
        var (own, wide) = (Topics.Ack(listener.Id), "emg/v1/+/ack");
        foreach (var (filter, id) in new[] { (own, 5u), (wide, 6u), (own, 7u) })
        {
            await listener.Client.SubscribeAsync(new MqttClientSubscribeOptionsBuilder().WithTopicFilter(filter).WithSubscriptionIdentifier(id).Build());
        }

        Assert.Equal([6u, 7u], Assert.Single(await listener.CopiesOfAnAck()).SubscriptionIdentifiers.Order());
        await listener.Client.UnsubscribeAsync(own);
        Assert.Equal([6u], Assert.Single(await listener.CopiesOfAnAck()).SubscriptionIdentifiers);
        await listener.Client.UnsubscribeAsync(wide);
        Assert.Empty(await listener.CopiesOfAnAck());
    }

    [Fact]
    public async Task Client_that_takes_the_place_of_another_starts_with_no_subscription()
    {
        var server = await shared.Get();
        using var first = await Listener.Connect(server);
        await first.Client.SubscribeAsync(Topics.Ack(first.Id));
        using var second = await Listener.Connect(server, first.Id);

        Assert.Empty(await second.CopiesOfAnAck());
        await second.Client.SubscribeAsync(Topics.Ack(second.Id));
        await Wait.Until(() => !first.Client.IsConnected, "the first is cut off");
        Assert.Single(await second.CopiesOfAnAck());
    }

    private sealed record Listener(string Id, IMqttClient Client, Broker Broker) : IDisposable
    {
        private readonly ConcurrentQueue<MqttApplicationMessage> _heard = new();

        private string LastWord => Topics.Error($"{Id}-end");

        public static async Task<Listener> Connect(TestServer server, string? id = null)
        {
            var listener = new Listener(id ?? TestServer.NewId(), new MqttClientFactory().CreateMqttClient(), server.Service<Broker>());
            listener.Client.ApplicationMessageReceivedAsync += received =>
            {
                listener._heard.Enqueue(received.ApplicationMessage);
                return Task.CompletedTask;
            };
            await listener.Client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", server.Server.MqttPort).WithClientId(listener.Id).WithCleanSession(false).WithTimeout(Wait.Deadline).Build());
            await listener.Client.SubscribeAsync(listener.LastWord);
            return listener;
        }

        /// <summary>A client's messages keep their order, so one sent afterwards shows that no more copies are coming.</summary>
        public async Task<MqttApplicationMessage[]> CopiesOfAnAck()
        {
            _heard.Clear();
            Broker.Publish(Topics.Ack(Id), [1]);
            Broker.Publish(LastWord, [2]);
            await Wait.Until(() => _heard.Any(message => message.Topic == LastWord), "the last word comes");
            return [.. _heard.Where(message => message.Topic == Topics.Ack(Id) && message.Payload.ToArray() is [1])];
        }

        public void Dispose() => Client.Dispose();
    }
}
