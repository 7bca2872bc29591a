using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EmgCluster.Protocol;
using MQTTnet;
using MQTTnet.Formatter;

namespace EmgCluster.Server.Mqtt.Bridging;

/// <summary>One connection to a site's broker, subscribed to every device's frames. All goes at QoS 0, since only the cluster's ack counts.</summary>
internal sealed class BridgeConnection : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10), KeepAlive = TimeSpan.FromSeconds(10);

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private BridgeConnection(Action<MqttApplicationMessage> hear)
    {
        _client.ApplicationMessageReceivedAsync += received =>
        {
            hear(received.ApplicationMessage);
            return Task.CompletedTask;
        };
        _client.DisconnectedAsync += _ =>
        {
            _closed.TrySetResult();
            return Task.CompletedTask;
        };
    }

    public Task Closed => _closed.Task;

    /// <param name="hear">Is called for one message at a time. It must not wait, since the client queues without limit meanwhile.</param>
    /// <exception cref="ServerException">The broker turned the silo away, or cannot be trusted. Other exceptions may pass with time.</exception>
    public static async Task<BridgeConnection> Open(BridgeOptions broker, Action<MqttApplicationMessage> hear, CancellationToken cancellation)
    {
        var connection = new BridgeConnection(hear);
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
                    $"{broker} cannot be trusted ({distrust.Message.TrimEnd('.')}). Give --broker a name that its certificate lists, and --broker-ca the authority that signed it.", failure);
            }

            throw;
        }
    }

    /// <summary>Ends when the socket has taken the message.</summary>
    public Task Send(MqttApplicationMessage message, CancellationToken cancellation) => _client.PublishAsync(message, cancellation);

    /// <summary>Says goodbye if the broker listens, so that it logs no lost client.</summary>
    public async Task Leave() => await ((Task)_client.TryDisconnectAsync()).WaitAsync(TimeSpan.FromSeconds(1)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public void Dispose() => _client.Dispose();

    private static MqttClientOptions OptionsFor(BridgeOptions broker)
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(broker.Host, broker.Port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId($"emgcluster-{RandomNumberGenerator.GetHexString(12, lowercase: true)}")
            .WithCleanSession()
            .WithKeepAlivePeriod(KeepAlive)
            .WithTimeout(Patience)
            .WithoutPacketFragmentation();
        if (broker.User is not null)
        {
            options.WithCredentials(broker.User, broker.Password);
        }

        if (broker.UsesTls)
        {
            options.WithTlsOptions(new MqttClientTlsOptions { UseTls = true, TargetHost = broker.Host, RevocationMode = X509RevocationMode.NoCheck, TrustChain = broker.Authorities });
        }

        return options.Build();
    }

    private async Task Subscribe(BridgeOptions broker, CancellationToken cancellation)
    {
        var answer = (await _client.ConnectAsync(OptionsFor(broker), cancellation)).ResultCode;
        if (answer is MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized)
        {
            throw new ServerException($"{broker} refused to let this silo in. Give --broker as mqtt://USER@HOST:PORT, and the password in EMG_BROKER_PASSWORD.");
        }

        if (answer != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"it answered {answer}");
        }

        var granted = await _client.SubscribeAsync(new MqttClientSubscribeOptionsBuilder().WithTopicFilter(Topics.AllFrames).Build(), cancellation);
        if (granted.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
        {
            throw new ServerException($"{broker} does not let this silo subscribe to {Topics.AllFrames}. Allow that in the broker's access list.");
        }
    }
}
