using System.Collections;
using System.Text;
using System.Text.Json;
using EmgCluster.Contracts;
using EmgCluster.Protocol;
using EmgCluster.Server.Mqtt;
using EmgCluster.Storage;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Wards;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace EmgCluster.Server.Access;

/// <summary>Access control for the broker. A gateway has its own device's topics, and a person the events of their wards.</summary>
internal sealed class TopicGate(
    ServerOptions options,
    CredentialStore credentials,
    DeviceStore devices,
    CredentialWatch watch,
    AuditTrail trail)
{
    private const string AllEvents = Topics.Prefix + "+/events";

    private readonly bool _required = options.Access.Required;

    public void Guard(MqttServer server)
    {
        if (_required)
        {
            server.ValidatingConnectionAsync += Admit;
            server.InterceptingSubscriptionAsync += Subscribe;
            server.InterceptingOutboundPacketAsync += Deliver;
        }
    }

    /// <summary>What an event carries through the broker as its correlation data, which is taken off before any client sees it.</summary>
    public byte[]? MarkOf(string ward) => _required ? Encoding.UTF8.GetBytes(ward) : null;

    /// <summary>If not, the client has been told so.</summary>
    public bool Allows(InterceptingPublishEventArgs publish)
    {
        var client = Client.Of(publish.SessionItems);
        if (!_required || client?.Owns(publish.ApplicationMessage.Topic) == true)
        {
            return true;
        }

        // Where no acknowledgement can carry the refusal, silence would look like success.
        publish.CloseConnection =
            publish.ApplicationMessage.QualityOfServiceLevel == MqttQualityOfServiceLevel.AtMostOnce || client?.HasReasonCodes != true;
        publish.Response.ReasonCode = MqttPubAckReasonCode.NotAuthorized;
        publish.Response.ReasonString = "Only a device's own token may publish on its topics.";
        return false;
    }

    private async Task Deliver(InterceptingPacketEventArgs outbound)
    {
        if (outbound.Packet is MqttPublishPacket message)
        {
            var ward = message.CorrelationData is { } mark ? Encoding.UTF8.GetString(mark) : null;
            message.CorrelationData = null;
            outbound.ProcessPacket = Client.Of(outbound.SessionItems) is { } client
                && (client.Owns(message.Topic) || (ward is not null && client.Follows(ward) && await IsOnRecord(client, ward, message)));
        }
    }

    /// <summary>Records that a person's client is shown a session, before its first event. False if that cannot be done.</summary>
    private async Task<bool> IsOnRecord(Client client, string ward, MqttPublishPacket message)
    {
        using var news = JsonDocument.Parse(message.Payload);
        var session = AuditSubjects.Session(news.RootElement.GetProperty("sessionId").GetString()!);
        if (!client.Seen.IsNew(session))
        {
            return true;
        }

        try
        {
            await trail.AddAsync(trail.Entry(client.Caller.Credential!, AuditAction.Read, $"SUBSCRIBE {message.Topic}", ward), session);
            return true;
        }
        catch (Exception failure) when (failure is StorageUnavailableException or StorageRefusedException)
        {
            client.Seen.Forget(session);
            return false;
        }
    }

    private async Task Admit(ValidatingConnectionEventArgs connecting)
    {
        try
        {
            connecting.ReasonCode = MqttConnectReasonCode.NotAuthorized;
            if (await credentials.VerifyAsync(CredentialKind.Token, connecting.Password) is { } token
                && Caller.Of(token) is var caller
                && (caller.Role != Role.Gateway || connecting.UserName == token.Name))
            {
                var connection = (MqttConnection)connecting.ChannelAdapter;
                var client = new Client(caller, hasReasonCodes: connecting.ProtocolVersion == MqttProtocolVersion.V500);
                connecting.SessionItems[typeof(Client)] = client;
                connection.Closed += watch.Watch(token, () =>
                {
                    client.Revoke();
                    connection.Dispose();
                }).Dispose;
                connecting.ReasonCode = MqttConnectReasonCode.Success;
            }
        }
        catch (StorageUnavailableException)
        {
            connecting.ReasonCode = MqttConnectReasonCode.ServerUnavailable;
        }
    }

    private async Task Subscribe(InterceptingSubscriptionEventArgs subscription)
    {
        var client = Client.Of(subscription.SessionItems);
        var filter = subscription.TopicFilter.Topic;
        if (client is null || !(client.Caller.Role == Role.Gateway ? client.Owns(filter) : await MayFollow(client.Caller, filter)))
        {
            subscription.ProcessSubscription = false;
            subscription.Response.ReasonCode = MqttSubscribeReasonCode.NotAuthorized;
        }
    }

    private async Task<bool> MayFollow(Caller caller, string filter)
    {
        var ward = Topics.TryParse(filter, out var device, out var kind) && kind == TopicKind.Events
            ? (await devices.FindAsync(device))?.Ward ?? EmgStreams.DefaultWard
            : null;
        var allowed = ward is null ? filter == AllEvents : caller.Sees(ward);
        var wards = ward is null ? caller.Wards : [ward];
        var only = wards?.Count == 1 ? wards.First() : null;
        var entry = trail.Entry(
            caller.Credential!,
            AuditAction.Read,
            $"SUBSCRIBE {filter}",
            only,
            allowed ? Outcome.Done : Outcome.Refused);
        await trail.AddAsync(entry, AuditSubjects.Wards(wards));
        return allowed;
    }

    private sealed class Client(Caller caller, bool hasReasonCodes)
    {
        private readonly string? _ownTopics = caller.Role == Role.Gateway ? $"{Topics.Prefix}{caller.Name}/" : null;

        // The broker still hands on what it had read before the connection was cut, and the client's last will.
        private volatile bool _revoked;

        public Caller Caller => caller;

        public SeenSubjects Seen { get; } = new();

        public bool HasReasonCodes => hasReasonCodes;

        public static Client? Of(IDictionary? session) => session?[typeof(Client)] as Client;

        public bool Owns(string? topic) =>
            !_revoked && _ownTopics is not null && topic?.StartsWith(_ownTopics, StringComparison.Ordinal) == true;

        public bool Follows(string ward) => !_revoked && _ownTopics is null && caller.Sees(ward);

        public void Revoke() => _revoked = true;
    }
}
