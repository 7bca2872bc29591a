using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Threading.Channels;
using EmgCluster.Protocol;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.LowLevelClient;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace EmgCluster.Server.Mqtt.Bridging;

/// <summary>
/// One connection to a site's broker, subscribed to every device's frames. All goes at QoS 0, since only the cluster's ack counts.
/// It reads a packet only when it has dealt with the last: MQTTnet's usual client would read ahead into a queue with no limit.
/// </summary>
internal sealed class BridgeConnection : IDisposable
{
    private const int KeepAliveSeconds = 60;
    private const int MostUnansweredPings = 5;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(2);

    private readonly ILowLevelMqttClient _client = new MqttClientFactory().CreateLowLevelMqttClient();
    private int _unansweredPings;

    private BridgeConnection()
    {
    }

    /// <exception cref="ServerException">
    /// The broker turned the silo away, or cannot be trusted. Other exceptions may pass with time.
    /// </exception>
    public static async Task<BridgeConnection> Open(BridgeOptions broker, CancellationToken cancellation)
    {
        var connection = new BridgeConnection();
        try
        {
            await connection.Subscribe(broker, cancellation).WaitAsync(Patience, cancellation);
            return connection;
        }
        catch (Exception failure)
        {
            connection.Dispose();
            if (failure.InnerException is AuthenticationException distrust)
            {
                throw new ServerException(
                    $"{broker} cannot be trusted ({distrust.Message.TrimEnd('.')}). "
                    + "Give --broker a name that its certificate lists, and --broker-ca the authority that signed it.",
                    failure);
            }

            throw;
        }
    }

    /// <summary>Hears and sends until the connection is lost, and returns why.</summary>
    public async Task<string> Run(Action<MqttPublishPacket> hear, ChannelReader<MqttPublishPacket> unsent, CancellationToken stop)
    {
        using var over = new CancellationTokenSource();
        using var pinging = CancellationTokenSource.CreateLinkedTokenSource(stop, over.Token);
        Task[] work = [Task.Run(() => Receive(hear, over.Token), CancellationToken.None), Send(unsent, over.Token), Ping(pinging.Token)];
        var first = await Task.WhenAny(work);
        if (stop.IsCancellationRequested)
        {
            await _client
                .SendAsync(new MqttDisconnectPacket(), over.Token)
                .WaitAsync(PingInterval, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await over.CancelAsync();
        Task.WhenAll(work).Ignore();
        stop.ThrowIfCancellationRequested();
        return first.Exception?.InnerException is TimeoutException ? "it stopped answering" : "the connection was lost";
    }

    public void Dispose() => _client.Dispose();

    private async Task Subscribe(BridgeOptions broker, CancellationToken cancellation)
    {
        var tls = new MqttClientTlsOptions
        {
            UseTls = broker.UsesTls,
            TargetHost = broker.Host,
            RevocationMode = X509RevocationMode.NoCheck,
            TrustChain = broker.Authorities,
        };
        await _client.ConnectAsync(
            new MqttClientOptionsBuilder()
                .WithTcpServer(broker.Host, broker.Port)
                .WithProtocolVersion(MqttProtocolVersion.V311)
                .WithTlsOptions(tls)
                .WithoutPacketFragmentation()
                .Build(),
            cancellation);
        var connect = new MqttConnectPacket
        {
            ClientId = $"emgcluster{RandomNumberGenerator.GetHexString(12, lowercase: true)}",
            CleanSession = true,
            KeepAlivePeriod = KeepAliveSeconds,
            Username = broker.User,
            Password = broker is { User: not null, Password: { } password } ? Encoding.UTF8.GetBytes(password) : null,
        };
        switch ((await Ask<MqttConnAckPacket>(connect, cancellation)).ReturnCode)
        {
            case MqttConnectReturnCode.ConnectionRefusedBadUsernameOrPassword or MqttConnectReturnCode.ConnectionRefusedNotAuthorized:
                throw new ServerException(
                    $"{broker} refused to let this silo in. "
                    + "Give --broker as mqtt://USER@HOST:PORT, and the password in EMG_BROKER_PASSWORD.");
            case not MqttConnectReturnCode.ConnectionAccepted and var answer:
                throw new IOException($"it answered {answer}");
        }

        // A broker whose access list does not know markers still carries the frames.
        List<MqttTopicFilter> filters = [new() { Topic = Topics.AllFrames }, new() { Topic = Topics.AllMarkers }];
        var granted = await Ask<MqttSubAckPacket>(new MqttSubscribePacket { PacketIdentifier = 1, TopicFilters = filters }, cancellation);
        if (granted.ReasonCodes is not [<= MqttSubscribeReasonCode.GrantedQoS2, ..])
        {
            throw new ServerException(
                $"{broker} does not let this silo subscribe to {Topics.AllFrames}. Allow that in the broker's access list.");
        }
    }

    /// <summary>A broker may send frames ahead of its answer. They are passed over, as those a moment earlier were.</summary>
    private async Task<TAnswer> Ask<TAnswer>(MqttPacket question, CancellationToken cancellation)
    {
        await _client.SendAsync(question, cancellation);
        while (await _client.ReceiveAsync(cancellation) is { } packet)
        {
            if (packet is TAnswer answer)
            {
                return answer;
            }
        }

        throw new IOException("it hung up");
    }

    private async Task Receive(Action<MqttPublishPacket> hear, CancellationToken stop)
    {
        while (await _client.ReceiveAsync(stop) is { } packet)
        {
            Volatile.Write(ref _unansweredPings, 0);
            if (packet is MqttPublishPacket message)
            {
                hear(message);
            }
        }
    }

    private async Task Send(ChannelReader<MqttPublishPacket> unsent, CancellationToken stop)
    {
        await foreach (var message in unsent.ReadAllAsync(stop))
        {
            await _client.SendAsync(message, stop);
        }
    }

    /// <summary>Counts pings and not seconds, so that a silo that was itself paused blames no one.</summary>
    private async Task Ping(CancellationToken stop)
    {
        while (Interlocked.Increment(ref _unansweredPings) <= MostUnansweredPings)
        {
            await Task.Delay(PingInterval, stop);
            _client.SendAsync(MqttPingReqPacket.Instance, stop).Ignore();
        }

        throw new TimeoutException();
    }
}
