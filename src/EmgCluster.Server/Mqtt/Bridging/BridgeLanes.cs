using EmgCluster.Grains.Devices;

namespace EmgCluster.Server.Mqtt.Bridging;

/// <summary>
/// One connection carries every device, so it cannot be held back for one whose inbox is full. That device's frames wait here instead,
/// in order. A frame that finds its lane, or all lanes together, full is dropped.
/// </summary>
/// <param name="take">Completes once the device's inbox has dealt with the frame.</param>
internal sealed class BridgeLanes(Func<string, Payload, Task> take)
{
    public const int LaneBytes = 16 << 20;
    public const int TotalBytes = 64 << 20;
    private const int FrameOverhead = 128;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Lane> _lanes = [];
    private int _bytes;

    /// <summary>Completes once the frames that are waiting now have been handed on.</summary>
    public Task Drained
    {
        get
        {
            lock (_lock)
            {
                return Task.WhenAll(_lanes.Values.Select(lane => lane.Draining));
            }
        }
    }

    /// <summary>Never waits. False if the frame was dropped.</summary>
    public bool Post(string device, Payload payload)
    {
        lock (_lock)
        {
            if (!_lanes.TryGetValue(device, out var lane))
            {
                if (take(device, payload) is { IsCompleted: false } waiting)
                {
                    _lanes[device] = lane = new Lane();
                    lane.Draining = Drain(device, lane, waiting);
                }

                return true;
            }

            var size = SizeOf(payload);
            if (lane.Bytes + size > LaneBytes || _bytes + size > TotalBytes)
            {
                return false;
            }

            lane.Frames.Enqueue(payload);
            lane.Bytes += size;
            _bytes += size;
            return true;
        }
    }

    private static int SizeOf(Payload payload) => payload.Bytes.Length + FrameOverhead;

    private async Task Drain(string device, Lane lane, Task waiting)
    {
        await waiting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        while (Next(device, lane) is { } payload)
        {
            await take(device, payload).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private Payload? Next(string device, Lane lane)
    {
        lock (_lock)
        {
            if (!lane.Frames.TryDequeue(out var payload))
            {
                _lanes.Remove(device);
                return null;
            }

            lane.Bytes -= SizeOf(payload);
            _bytes -= SizeOf(payload);
            return payload;
        }
    }

    private sealed class Lane
    {
        public Queue<Payload> Frames { get; } = new();

        public int Bytes { get; set; }

        public Task Draining { get; set; } = Task.CompletedTask;
    }
}
