using System.Collections;
using System.Text;
using EmgCluster.Contracts;
using EmgCluster.Protocol;
using EmgCluster.Server.Mqtt;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Wards;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace EmgCluster.Server.Access;

/// <summary>Access control for the broker. A gateway has its own device's topics, and a person the events of their wards.</summary>
internal sealed class TopicGate(ServerOptions options, CredentialStore credentials, DeviceStore devices, CredentialWatch watch, AuditTrail trail)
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
        publish.CloseConnection = publish.ApplicationMessage.QualityOfServiceLevel == MqttQualityOfServiceLevel.AtMostOnce || client?.HasReasonCodes != true;
        (publish.Response.ReasonCode, publish.Response.ReasonString) = (MqttPubAckReasonCode.NotAuthorized, "Only a device's own token may publish on its topics.");
        return false;
    }

    private static Task Deliver(InterceptingPacketEventArgs outbound)
    {
        if (outbound.Packet is MqttPublishPacket message)
        {
            outbound.ProcessPacket = Client.Of(outbound.SessionItems) is { } client
                && (client.Owns(message.Topic) || (message.CorrelationData is { } ward && client.Follows(Encoding.UTF8.GetString(ward))));
            message.CorrelationData = null;
        }

        return Task.CompletedTask;
    }

    private async Task Admit(ValidatingConnectionEventArgs connecting)
    {
        try
        {
            connecting.ReasonCode = MqttConnectReasonCode.NotAuthorized;
            if (await credentials.VerifyAsync(CredentialKind.Token, connecting.Password) is { } token && Caller.Of(token) is var caller && (caller.Role != Role.Gateway || connecting.UserName == token.Name))
            {
                var (connection, client) = ((MqttConnection)connecting.ChannelAdapter, new Client(caller, connecting.ProtocolVersion == MqttProtocolVersion.V500));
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
        var (client, filter) = (Client.Of(subscription.SessionItems), subscription.TopicFilter.Topic);
        if (client is null || !(client.Caller.Role == Role.Gateway ? client.Owns(filter) : await MayFollow(client.Caller, filter)))
        {
            (subscription.ProcessSubscription, subscription.Response.ReasonCode) = (false, MqttSubscribeReasonCode.NotAuthorized);
        }
    }

    private async Task<bool> MayFollow(Caller caller, string filter)
    {
        var ward = Topics.TryParse(filter, out var device, out var kind) && kind == TopicKind.Events ? (await devices.FindAsync(device))?.Ward ?? EmgStreams.DefaultWard : null;
        var allowed = ward is null ? filter == AllEvents : caller.Sees(ward);
        await trail.AddAsync(trail.Entry(caller.Credential!, AuditAction.Read, $"SUBSCRIBE {filter}", ward ?? (caller.Wards?.Count == 1 ? caller.Wards.First() : null), allowed ? Outcome.Done : Outcome.Refused));
        return allowed;
    }

    private sealed class Client(Caller caller, bool hasReasonCodes)
    {
        private readonly string? _ownTopics = caller.Role == Role.Gateway ? $"{Topics.Prefix}{caller.Name}/" : null;

        // The broker still hands on what it had read before the connection was cut, and the client's last will.
        private volatile bool _revoked;

        public Caller Caller => caller;

        public bool HasReasonCodes => hasReasonCodes;

        public static Client? Of(IDictionary? session) => session?[typeof(Client)] as Client;

        public bool Owns(string? topic) => !_revoked && _ownTopics is not null && topic?.StartsWith(_ownTopics, StringComparison.Ordinal) == true;

        public bool Follows(string ward) => !_revoked && _ownTopics is null && caller.Sees(ward);

        public void Revoke() => _revoked = true;
    }
}
