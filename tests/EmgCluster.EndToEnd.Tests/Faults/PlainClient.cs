using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using MQTTnet;
using MQTTnet.Formatter;

namespace EmgCluster.EndToEnd.Tests.Faults;

/// <summary>An MQTT client that heeds no ack, and keeps all that it hears.</summary>
internal sealed class PlainClient : IDisposable
{
    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<(string Topic, byte[] Payload)> _heard = new();

    public static async Task<PlainClient> Connect(int port, params string[] filters)
    {
        var plain = new PlainClient();
        plain._client.ApplicationMessageReceivedAsync += received =>
        {
            plain._heard.Enqueue((received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray()));
            return Task.CompletedTask;
        };
        await plain._client.ConnectAsync(
            new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).WithProtocolVersion(MqttProtocolVersion.V311).WithTimeout(Wait.Deadline).WithKeepAlivePeriod(TimeSpan.FromHours(1)).Build());
        foreach (var filter in filters)
        {
            await plain._client.SubscribeAsync(filter);
        }

        return plain;
    }

    public Task Publish(string topic, byte[] payload) => _client.PublishAsync(new MqttApplicationMessage { Topic = topic, PayloadSegment = payload }).WaitAsync(Wait.Deadline);

    public IEnumerable<JsonNode> Heard(string topic) => _heard.Where(message => message.Topic == topic).Select(message => JsonNode.Parse(message.Payload)!);

    public void Dispose() => _client.Dispose();
}
