using EmgCluster.Protocol;
using EmgCluster.Storage.Sessions;
using Orleans.Concurrency;

namespace EmgCluster.Grains.Devices;

/// <summary>One device, keyed by its id. Any call may be repeated after a failure.</summary>
internal interface IDeviceGrain : IGrainWithStringKey
{
    /// <summary>Analyses the frames and sets about storing them. With none, it only carries on with that.</summary>
    /// <param name="from">The silo at which they came in.</param>
    Task<DeviceReply> Accept([Immutable] Payload[] payloads, SiloAddress? from = null);

    /// <summary>Seals its open tracks in the session.</summary>
    Task Leave(string session, TrackState reason);

    /// <summary>
    /// Seals its open tracks in every other session, but for a backlog's,
    /// so that its next live samples go to this session, which has claimed the device.
    /// </summary>
    Task Join(string session);

    /// <summary>Puts raw samples in its ticks for the next <see cref="DeviceGrain.WatchSeconds"/> seconds.</summary>
    [AlwaysInterleave]
    Task Watch();

    /// <summary>Stores all that it holds and checkpoints its channels, ahead of a stop.</summary>
    Task Suspend();
}

/// <summary>A frame or a marker as it came over MQTT.</summary>
/// <param name="ArrivedAt">When the broker handed it on, before it waited in any queue of ours.</param>
[GenerateSerializer, Immutable, Alias("emg.Payload")]
internal readonly record struct Payload(ReadOnlyMemory<byte> Bytes, TopicKind Topic, DateTimeOffset ArrivedAt)
{
    public FrameFormat Format => Topic == TopicKind.Frames ? FrameFormat.Protobuf : FrameFormat.Json;
}

/// <param name="Acks">For the ack topic, as JSON.</param>
/// <param name="Busy">More acknowledgements will follow: call again soon, even with no frame.</param>
/// <param name="MarkerAcks">For the markers' ack topic, as JSON.</param>
[GenerateSerializer, Immutable, Alias("emg.DeviceReply")]
internal sealed record DeviceReply(byte[][] Acks, RefusedFrame[] Refused, bool Busy, byte[][] MarkerAcks);

/// <param name="Json">For the error topic.</param>
[GenerateSerializer, Immutable, Alias("emg.RefusedFrame")]
internal sealed record RefusedFrame(string Reason, byte[] Json)
{
    public static RefusedFrame Of(FrameError error) => new(error.Reason, error.ToJson());
}
