using System.Buffers;
using System.Threading.Channels;
using EmgCluster.Grains;
using EmgCluster.Grains.Devices;
using EmgCluster.Protocol;
using EmgCluster.Server.Ingest;
using EmgCluster.Server.Live;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet.Packets;

namespace EmgCluster.Server.Mqtt.Bridging;

/// <summary>
/// Takes frames from a site's own broker, and answers through it. Every bridged silo hears every frame and keeps those of the devices
/// that fall to it: a shared subscription would deal one device's frames among the silos, and break their order.
/// </summary>
internal sealed class Bridge : BackgroundService, IMqttOutlet
{
    private const int MostUnsent = 10_000;
    private static readonly TimeSpan RedialDelay = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Handover = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan DrainTimeout = TimeSpan.FromSeconds(3);

    private readonly Channel<MqttPublishPacket> _unsent =
        Channel.CreateBounded<MqttPublishPacket>(new BoundedChannelOptions(MostUnsent) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly BridgeOptions _broker;
    private readonly BridgeStatus _status;
    private readonly FrameIngest _ingest;
    private readonly Peers _peers;
    private readonly Telemetry _telemetry;
    private readonly ILogger _logger;
    private readonly BridgeLanes _lanes;
    private readonly MqttEvents _events;
    private volatile BridgeConnection? _connection;
    private string? _complaint;

    public Bridge(
        ServerOptions options,
        BridgeStatus status,
        FrameIngest ingest,
        LiveHub hub,
        Peers peers,
        Telemetry telemetry,
        ILogger<Bridge> logger)
    {
        _broker = options.Bridge!;
        _status = status;
        _ingest = ingest;
        _peers = peers;
        _telemetry = telemetry;
        _logger = logger;
        _lanes = new BridgeLanes((device, payload) => ingest.Take(device, payload, this, CancellationToken.None));
        _events = new MqttEvents(hub, this, IsOurs);
    }

    /// <summary>A broker that is away is waited for.</summary>
    /// <exception cref="ServerException">The broker turned the silo away, or cannot be trusted.</exception>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await Connect(firstTime: true, cancellationToken);
        _events.Start();
        await base.StartAsync(cancellationToken);
    }

    /// <summary>Goes on taking frames until the other silos have heard that they are to take over, so that none falls between.</summary>
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        _status.IsUp = false;
        await Task.Delay(Handover, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await base.StopAsync(cancellationToken);
        await _lanes.Drained.WaitAsync(DrainTimeout, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Publish(string topic, byte[] payload)
    {
        // An onset that is told late would mislead a feedback device, so nothing is saved up while the broker is away.
        if (_connection is not null)
        {
            _unsent.Writer.TryWrite(new MqttPublishPacket { Topic = topic, PayloadSegment = payload });
        }
    }

    public override void Dispose()
    {
        _events.Dispose();
        _connection?.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            if (_connection is { } connection)
            {
                Complain(await connection.Run(Hear, _unsent.Reader, stoppingToken));
                _connection = null;
                _status.IsUp = false;
                connection.Dispose();
                while (_unsent.Reader.TryRead(out _))
                {
                }
            }

            await Task.Delay(RedialDelay, stoppingToken);
            await Connect(firstTime: false, stoppingToken);
        }
    }

    private async Task Connect(bool firstTime, CancellationToken cancellation)
    {
        try
        {
            _connection = await BridgeConnection.Open(_broker, cancellation);
            _status.IsUp = true;
            _complaint = null;
            _logger.BridgeUp(_broker);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested && !(firstTime && failure is ServerException))
        {
            Complain(failure is ServerException ? failure.Message : failure.GetBaseException().Message);
        }
    }

    private void Hear(MqttPublishPacket message)
    {
        // A retained frame is of some earlier time, and would come again with every connection.
        var isFrame = Topics.TryParse(message.Topic, out var device, out var kind);
        if (message.Retain || !IsOurs(device ?? message.Topic))
        {
            return;
        }

        if (!isFrame)
        {
            _ingest.RefuseTopic(message.Topic, this);
        }
        else if (message.Payload.Length > Limits.MaxFrameBytes)
        {
            _ingest.RefuseOversize(device!, (int)message.Payload.Length, this);
        }
        else if (!_lanes.Post(
                device!,
                new Payload(message.Payload.IsSingleSegment ? message.Payload.First : message.Payload.ToArray(), kind, _ingest.Now)))
        {
            _telemetry.DeferredFrames.Add(1);
        }
    }

    private bool IsOurs(string device) => _peers.IsOurs(device, static peer => peer.Bridges);

    private void Complain(string cause)
    {
        if (_complaint != cause)
        {
            _logger.BridgeDown(_broker, _complaint = cause);
        }
    }
}
