using System.Buffers;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EmgCluster.Protocol;
using MQTTnet;
using MQTTnet.Formatter;

namespace EmgCluster.Gateway.Brokers;

/// <summary>
/// One MQTT connection of one device. All goes at QoS 0: brokers acknowledge what they then drop, so only the cluster's ack counts.
/// </summary>
internal sealed class BrokerConnection : IDisposable
{
    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly string _device;
    private readonly string _framesTopic;
    private readonly string _ackTopic;
    private readonly string _markerAckTopic;
    private readonly IBrokerListener _listener;
    private volatile Action<byte[]>? _hearEvent;
    private volatile bool _closed;
    private string? _certificateObjection;

    public BrokerConnection(BrokerAddress address, string device, IBrokerListener listener)
    {
        Address = address;
        _device = device;
        _listener = listener;
        _framesTopic = Topics.Frames(device);
        _ackTopic = Topics.Ack(device);
        _markerAckTopic = Topics.MarkerAck(device);
        _client.ApplicationMessageReceivedAsync += Receive;
        _client.DisconnectedAsync += _ =>
        {
            MarkClosed();
            return Task.CompletedTask;
        };
    }

    public event Action? Closed;

    public BrokerAddress Address { get; }

    public BrokerHealth Health { get; } = new(Clock.Now);

    public bool IsClosed => _closed;

    /// <exception cref="GatewayException">
    /// The broker turned the device away, or cannot be trusted. Other exceptions may pass with time.
    /// </exception>
    public async Task OpenAsync(string? token, X509Certificate2Collection? authorities, CancellationToken cancellation)
    {
        MqttClientConnectResult connected;
        try
        {
            connected = await _client.ConnectAsync(Options(token, authorities), cancellation);
        }
        catch (Exception failure) when (_certificateObjection is not null)
        {
            throw new GatewayException($"{Address} was not used, because {_certificateObjection}.", failure);
        }

        if (connected.ResultCode is MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized)
        {
            throw new GatewayException(token is null
                ? $"{Address} asks for a token. Give the one made for the device {_device} with --token or EMG_TOKEN."
                : $"{Address} refused the token. Check that it was made for the device {_device}, and is not revoked.");
        }

        if (connected.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"it answered {connected.ResultCode}");
        }

        // A broker's access list need not allow markers to a device that sends none.
        var topics = new MqttClientSubscribeOptionsBuilder().WithTopicFilter(_ackTopic).WithTopicFilter(Topics.Error(_device))
            .WithTopicFilter(_markerAckTopic);
        var answers = (await _client.SubscribeAsync(topics.Build(), cancellation)).Items;
        if (answers.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2 && item.TopicFilter.Topic != _markerAckTopic))
        {
            throw new GatewayException(
                $"{Address} does not let {_device} subscribe to its ack and error topics. Allow that in the broker's access list.");
        }

        Health.Heard(Clock.Now, fromCluster: true);
    }

    /// <summary>Ends when the socket has taken the frame or marker. A failure closes the connection.</summary>
    public async ValueTask SendAsync(ReadOnlyMemory<byte> payload, bool isMarker)
    {
        try
        {
            var topic = isMarker ? Topics.Markers(_device) : _framesTopic;
            await _client.PublishAsync(new MqttApplicationMessage { Topic = topic, Payload = new ReadOnlySequence<byte>(payload) });
        }
        catch (Exception)
        {
            MarkClosed();
        }
    }

    /// <summary>
    /// Hands on each event of the device's sessions from now on. A refusal is a notice, and a failure closes the connection.
    /// </summary>
    public async Task FollowEventsAsync(Action<byte[]> hear)
    {
        _hearEvent = hear;
        try
        {
            var answers = (await _client.SubscribeAsync(Topics.Events(_device))).Items;
            if (answers.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
            {
                _listener.Notice(
                    $"{Address} does not let {_device} subscribe to its events topic. Allow that in the broker's access list.");
            }
        }
        catch (Exception)
        {
            MarkClosed();
        }
    }

    public async Task PingAsync()
    {
        try
        {
            await _client.PingAsync();
            Health.Heard(Clock.Now, fromCluster: false);
        }
        catch (Exception)
        {
            // A ping that fails is silence, which BrokerHealth counts by itself.
        }
    }

    /// <summary>Sends DISCONNECT if the broker still listens, so that it logs no lost client.</summary>
    public async Task CloseAsync()
    {
        await _client.TryDisconnectAsync().WaitAsync(TimeSpan.FromSeconds(1)).ContinueWith(_ => Dispose(), TaskScheduler.Default);
    }

    public void Dispose()
    {
        _closed = true;
        _client.Dispose();
    }

    private void MarkClosed()
    {
        _closed = true;
        Closed?.Invoke();
    }

    private MqttClientOptions Options(string? token, X509Certificate2Collection? authorities)
    {
        // Each connection has its own client id, so that trying a new one does not make the broker drop the one in use.
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(Address.Host, Address.Port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId($"{_device}-{RandomNumberGenerator.GetHexString(8, lowercase: true)}")
            .WithCleanSession()
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(60))
            .WithoutPacketFragmentation();
        if (token is not null)
        {
            options.WithCredentials(_device, token);
        }

        if (Address.UsesTls)
        {
            options.WithTlsOptions(tls =>
                tls.UseTls()
                    .WithTargetHost(Address.Host)
                    .WithRevocationMode(X509RevocationMode.NoCheck)
                    .WithCertificateValidationHandler(IsTrusted));
        }

        return options.Build();

        bool IsTrusted(MqttClientCertificateValidationEventArgs offer)
        {
            _certificateObjection = BrokerTrust.Objection(offer.Certificate, offer.Chain, offer.SslPolicyErrors, authorities);
            return _certificateObjection is null;
        }
    }

    private Task Receive(MqttApplicationMessageReceivedEventArgs received)
    {
        // A retained message is about some earlier run.
        var message = received.ApplicationMessage;
        if (message.Retain)
        {
            return Task.CompletedTask;
        }

        Health.Heard(Clock.Now, fromCluster: true);
        var payload = message.Payload.IsSingleSegment ? message.Payload.FirstSpan : message.Payload.ToArray();
        if (message.Topic == _ackTopic)
        {
            if (Ack.FromJson(payload) is { } ack)
            {
                _listener.Acknowledged(ack);
            }
        }
        else if (message.Topic == _markerAckTopic)
        {
            if (MarkerAck.FromJson(payload) is { } ack)
            {
                _listener.Acknowledged(ack);
            }
        }
        else if (_hearEvent is { } hear && message.Topic == Topics.Events(_device))
        {
            hear(payload.ToArray());
        }
        else if (FrameError.FromJson(payload) is { } error)
        {
            _listener.Refused(error);
        }

        return Task.CompletedTask;
    }
}
