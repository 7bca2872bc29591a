using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace EmgCluster.Server.Mqtt;

/// <summary>
/// One client of the broker. An oversize message is passed on empty, with a mark that <see cref="DiscardedBytes"/> reads.
/// </summary>
internal sealed class MqttConnection(Stream stream, EndPoint local, EndPoint remote) : IMqttChannelAdapter
{
    private const string DiscardedMark = "emg/discarded;";

    private readonly PacketReader _reader = new(stream);
    private readonly SemaphoreSlim _sending = new(1);
    private Mqtt5Terms? _terms;

    /// <summary>May be raised twice.</summary>
    public event Action? Closed;

    public MqttPacketFormatterAdapter PacketFormatterAdapter { get; } = new(new MqttBufferWriter(256, 4096));

    public long BytesReceived => 0;

    public long BytesSent => 0;

    public X509Certificate2? ClientCertificate => null;

    public EndPoint LocalEndPoint => local;

    public EndPoint RemoteEndPoint => remote;

    public bool IsSecureConnection => stream is System.Net.Security.SslStream;

    /// <summary>The MQTT 5 identifier of the subscription last asked for, or 0.</summary>
    public uint SubscriptionId { get; private set; }

    public FrameShortcut Shortcut { get; } = new();

    /// <summary>The size of a message whose payload was too large to keep; null for any other.</summary>
    public static int? DiscardedBytes(MqttApplicationMessage message) =>
        message.ContentType is { } type
        && type.StartsWith(DiscardedMark, StringComparison.Ordinal)
        && int.TryParse(type.AsSpan(DiscardedMark.Length), CultureInfo.InvariantCulture, out var bytes)
            ? bytes
            : null;

    public async Task<MqttPacket?> ReceivePacketAsync(CancellationToken cancellationToken)
    {
        try
        {
            var admitted = PacketFormatterAdapter.ProtocolVersion != MqttProtocolVersion.Unknown;
            while (true)
            {
                switch (_reader.Next(admitted, out var packet))
                {
                    case PacketState.Incomplete:
                        _reader.Received(await _reader.Receive(cancellationToken));
                        break;
                    case PacketState.Oversize:
                        return Marked(await _reader.Discard(cancellationToken));
                    case PacketState.Whole when Shortcut.TryTake(packet, cancellationToken) is { } taking:
                        await taking;
                        break;
                    default:
                        return await Decode(packet, admitted, cancellationToken);
                }
            }
        }
        catch (Exception failure) when (failure is IOException or ObjectDisposedException)
        {
            return null;
        }
    }

    public async Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken)
    {
        await _sending.WaitAsync(cancellationToken);
        try
        {
            var bytes = _terms?.Encode(packet, PacketFormatterAdapter) ?? PacketFormatterAdapter.Encode(packet).Join();
            if (bytes.Count > 0)
            {
                await stream.WriteAsync(bytes, cancellationToken);
            }
        }
        catch (Exception failure) when (failure is IOException or ObjectDisposedException)
        {
            throw new MqttCommunicationException(failure);
        }
        finally
        {
            PacketFormatterAdapter.Cleanup();
            _sending.Release();
        }
    }

    public Task ConnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task DisconnectAsync(CancellationToken cancellationToken) => stream.DisposeAsync().AsTask();

    public void ResetStatistics()
    {
    }

    public void Dispose()
    {
        Shortcut.Close();
        Closed?.Invoke();
        stream.Dispose();
    }

    private static MqttPublishPacket Marked(OversizePublish oversize) => new()
    {
        Topic = oversize.Topic,
        QualityOfServiceLevel = (MqttQualityOfServiceLevel)oversize.Quality,
        PacketIdentifier = oversize.PacketId,
        ContentType = DiscardedMark + oversize.Bytes.ToString(CultureInfo.InvariantCulture),
    };

    /// <summary>Null if the client has been refused.</summary>
    private async ValueTask<MqttPacket?> Decode(ReceivedMqttPacket packet, bool admitted, CancellationToken cancellation)
    {
        if (!admitted)
        {
            PacketFormatterAdapter.DetectProtocolVersion(packet);
        }

        var decoded = PacketFormatterAdapter.Decode(packet);
        if (decoded is MqttConnectPacket connect)
        {
            Prepare(connect);
            if (_terms?.Refusal is { } refusal)
            {
                await SendPacketAsync(refusal, cancellation);
                return null;
            }
        }
        else if (decoded is MqttSubscribePacket subscribe)
        {
            SubscriptionId = subscribe.SubscriptionIdentifier;
        }

        return decoded;
    }

    private void Prepare(MqttConnectPacket connect)
    {
        // MQTT lets a client leave its id to the broker, as mosquitto_pub does. MQTTnet would refuse it.
        var assignedId = string.IsNullOrEmpty(connect.ClientId) ? Guid.NewGuid().ToString("N") : null;
        var id = assignedId ?? connect.ClientId;

        // A client takes the place of any other with its id. Only the holder of the same token may do that.
        connect.ClientId = connect.Password is { Length: > 0 } ? $"{Convert.ToHexString(SHA256.HashData(connect.Password))}/{id}" : id;
        connect.CleanSession = true;
        _terms ??= PacketFormatterAdapter.ProtocolVersion == MqttProtocolVersion.V500 ? new Mqtt5Terms(connect, assignedId) : null;
        Shortcut.HasProperties = _terms is not null;
    }
}
