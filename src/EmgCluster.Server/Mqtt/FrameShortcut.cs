using System.Diagnostics;
using System.Text;
using MQTTnet.Adapter;

namespace EmgCluster.Server.Mqtt;

/// <summary>
/// Takes one client's frames past MQTTnet, whose dispatch costs a silo about a twentieth of its time. Once the broker has let a frame in,
/// the next ones that differ only in their payload go straight to the same place, for a short while.
/// </summary>
internal sealed class FrameShortcut
{
    /// <summary>The first byte of a PUBLISH at QoS 0 that is neither retained nor repeated, and so needs no answer.</summary>
    private const byte PlainPublish = 0x30;

    /// <summary>
    /// MQTTnet must see a packet now and then, or it takes the client for dead. Its grace is half of the keep-alive, which may be 1 s.
    /// </summary>
    private static readonly TimeSpan OpenFor = TimeSpan.FromMilliseconds(400);

    private volatile bool _isClosed;
    private string? _topic;
    private byte[] _header = [];
    private Func<ReadOnlyMemory<byte>, CancellationToken, Task>? _take;
    private long _openedAt;

    /// <summary>The client speaks MQTT 5, in which a list of properties follows the topic.</summary>
    public bool HasProperties { get; set; }

    /// <summary>Call it as a frame is let in on this topic.</summary>
    /// <param name="take">Takes a payload on the topic, and holds up the client until it completes.</param>
    public void Open(string topic, Func<ReadOnlyMemory<byte>, CancellationToken, Task> take)
    {
        if (topic != _topic)
        {
            var name = Encoding.UTF8.GetBytes(topic);
            byte[] noProperties = HasProperties ? [0] : [];
            _header = [(byte)(name.Length >> 8), (byte)name.Length, .. name, .. noProperties];
            _topic = topic;
            _take = take;
        }

        _openedAt = Stopwatch.GetTimestamp();
    }

    /// <summary>Ends it for good, so that a client whose token was revoked gets in nothing that was read before.</summary>
    public void Close() => _isClosed = true;

    /// <summary>Null if the packet must go through the broker.</summary>
    public Task? TryTake(in ReceivedMqttPacket packet, CancellationToken cancellation)
    {
        var body = packet.Body.AsSpan();
        var isOpen = _take is not null && !_isClosed && Stopwatch.GetElapsedTime(_openedAt) < OpenFor;
        if (!isOpen || packet.FixedHeader != PlainPublish || !body.StartsWith(_header))
        {
            return null;
        }

        return _take!(body[_header.Length..].ToArray(), cancellation);
    }
}
