using System.Buffers;
using EmgCluster.Grains.Devices;
using EmgCluster.Protocol;
using EmgCluster.Server.Access;
using EmgCluster.Server.Ingest;
using EmgCluster.Server.Live;
using Microsoft.Extensions.Hosting;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace EmgCluster.Server.Mqtt;

/// <summary>
/// The silo's own broker. It hands frames on in process and relays nothing between clients, so no client can forge an
/// acknowledgement or an event. It keeps no session and no retained message.
/// </summary>
internal sealed class Broker : IHostedService, IMqttOutlet, IDisposable
{
    private readonly MqttServer _server;
    private readonly FrameIngest _ingest;
    private readonly MqttEvents _events;
    private readonly TopicGate _gate;
    private readonly Subscriptions _subscriptions = new();

    public Broker(MqttListener listener, FrameIngest ingest, LiveHub hub, TopicGate gate)
    {
        _ingest = ingest;
        _events = new MqttEvents(hub, this);
        _gate = gate;
        var options = new MqttServerOptionsBuilder()
            .WithMaxPendingMessagesPerClient(1000)
            .WithDefaultCommunicationTimeout(TimeSpan.FromSeconds(10))
            .Build();
        _server = new MqttServer(options, [listener], MqttNetNullLogger.Instance);
        _server.ValidatingConnectionAsync += NoteShortcut;
        _server.InterceptingPublishAsync += Intercept;
        _server.InterceptingSubscriptionAsync += Subscribe;
        gate.Guard(_server);
        _subscriptions.Follow(_server);
    }

    public Task StartAsync(CancellationToken cancellationToken) => _server.StartAsync();

    public Task StopAsync(CancellationToken cancellationToken) =>
        _server.StopAsync(new MqttServerStopOptions()).WaitAsync(cancellationToken);

    public void Publish(string topic, byte[] payload) => _subscriptions.Send(topic, payload);

    public void PublishEvent(string ward, string topic, byte[] payload) => _subscriptions.Send(topic, payload, _gate.MarkOf(ward));

    public void Dispose()
    {
        _events.Dispose();
        _server.Dispose();
    }

    private static Task NoteShortcut(ValidatingConnectionEventArgs connecting)
    {
        connecting.SessionItems[typeof(FrameShortcut)] = ((MqttConnection)connecting.ChannelAdapter).Shortcut;
        return Task.CompletedTask;
    }

    private Task Intercept(InterceptingPublishEventArgs publish)
    {
        publish.ProcessPublish = false;
        if (!_gate.Allows(publish))
        {
            return Task.CompletedTask;
        }

        var message = publish.ApplicationMessage;
        if (!Topics.TryParse(message.Topic, out var device, out var kind)
            || kind is not (TopicKind.Frames or TopicKind.JsonFrames or TopicKind.Markers))
        {
            publish.Response.ReasonCode = MqttPubAckReasonCode.TopicNameInvalid;
            publish.Response.ReasonString =
                $"Publish frames to {Topics.Prefix}DEVICE/frames or {Topics.Prefix}DEVICE/frames/json. {Topics.DeviceRule}";
            _ingest.RefuseTopic(message.Topic, this);
            return Task.CompletedTask;
        }

        if (MqttConnection.DiscardedBytes(message) is { } bytes)
        {
            _ingest.RefuseOversize(device, bytes, this);
            return Task.CompletedTask;
        }

        (publish.SessionItems?[typeof(FrameShortcut)] as FrameShortcut)?.Open(message.Topic, Take);
        return Take(message.Payload.IsSingleSegment ? message.Payload.First : message.Payload.ToArray(), publish.CancellationToken);

        Task Take(ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
            _ingest.Take(device, new Payload(bytes, kind, _ingest.Now), this, cancellation);
    }

    private Task Subscribe(InterceptingSubscriptionEventArgs subscription)
    {
        var filter = subscription.TopicFilter.Topic;
        if (filter.EndsWith("/events", StringComparison.Ordinal) || filter.EndsWith('#') || filter.EndsWith('+'))
        {
            _events.Start();
        }

        return Task.CompletedTask;
    }
}
