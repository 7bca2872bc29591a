using System.Collections.Concurrent;
using EmgCluster.Protocol;
using MQTTnet;
using MQTTnet.Server;

namespace EmgCluster.Server.Mqtt;

/// <summary>
/// Finds a message's subscribers by its device. MQTTnet would ask every client about every message,
/// and the cost of a ward's acknowledgements would grow with the square of its beds.
/// </summary>
internal sealed class Subscriptions
{
    /// <summary>The key of the filters that name no one device.</summary>
    private const string AnyDevice = "+";

    private readonly Lock _lock = new();
    private readonly ConcurrentDictionary<string, Subscription[]> _byDevice = new();

    /// <summary>Call it after every handler that may refuse a subscription has been added.</summary>
    public void Follow(MqttServer server)
    {
        server.ValidatingConnectionAsync += connecting =>
        {
            var client = new Client((MqttConnection)connecting.ChannelAdapter);
            connecting.SessionItems[typeof(Client)] = client;
            client.Connection.Closed += () => Forget(client);
            return Task.CompletedTask;
        };
        server.InterceptingSubscriptionAsync += asked =>
        {
            if (asked.ProcessSubscription && asked.SessionItems[typeof(Client)] is Client client)
            {
                Set(
                    client,
                    asked.TopicFilter.Topic,
                    new Subscription(client, asked.TopicFilter.Topic, asked.Session, client.Connection.SubscriptionId));
            }

            return Task.CompletedTask;
        };
        server.InterceptingUnsubscriptionAsync += asked =>
        {
            Set((Client)asked.SessionItems[typeof(Client)]!, asked.Topic, null);
            return Task.CompletedTask;
        };
    }

    /// <summary>Queues the message, at QoS 0, once for each client with a filter that matches.</summary>
    public void Send(string topic, byte[] payload, byte[]? correlation = null)
    {
        var matches = Of(DeviceOf(topic))
            .Concat(Of(AnyDevice))
            .Where(each => MqttTopicFilterComparer.Compare(topic, each.Filter) == MqttTopicFilterCompareResult.IsMatch);
        foreach (var own in matches.GroupBy(each => each.Client))
        {
            var ids = own.Select(each => each.Id).Where(id => id != 0).Distinct().ToList();
            var message = new MqttApplicationMessage
            {
                Topic = topic,
                PayloadSegment = payload,
                CorrelationData = correlation,
                SubscriptionIdentifiers = ids,
            };
            try
            {
                own.First().Session.TryEnqueueApplicationMessage(message, out _);
            }
            catch (ObjectDisposedException)
            {
                // The client has just gone.
            }
        }
    }

    private static string DeviceOf(string topic) =>
        topic.StartsWith(Topics.Prefix, StringComparison.Ordinal) && topic.IndexOf('/', Topics.Prefix.Length) is > 0 and var end
            ? topic[Topics.Prefix.Length..end]
            : AnyDevice;

    private Subscription[] Of(string device) => _byDevice.GetValueOrDefault(device, []);

    private void Forget(Client client)
    {
        lock (_lock)
        {
            Array.ForEach([.. client.Filters], filter => Set(client, filter, null));
        }
    }

    /// <param name="subscription">Takes the place of the client's earlier one with this filter. Null only removes that.</param>
    private void Set(Client client, string filter, Subscription? subscription)
    {
        lock (_lock)
        {
            var device = DeviceOf(filter);
            var others = Array.FindAll(Of(device), each => each.Client != client || each.Filter != filter);
            if (subscription is null)
            {
                client.Filters.Remove(filter);
            }
            else
            {
                client.Filters.Add(filter);
            }

            Subscription[] remaining = subscription is null ? others : [.. others, subscription];
            _byDevice[device] = remaining;
            if (remaining.Length == 0)
            {
                _byDevice.TryRemove(device, out _);
            }
        }
    }

    private sealed record Subscription(Client Client, string Filter, MqttSessionStatus Session, uint Id);

    private sealed class Client(MqttConnection connection)
    {
        public MqttConnection Connection => connection;

        public HashSet<string> Filters { get; } = [];
    }
}
