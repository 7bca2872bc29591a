using EmgCluster.Grains.Devices;
using EmgCluster.Protocol;

namespace EmgCluster.Server.Ingest;

/// <summary>
/// One device's frames on their way to its grain, in order, one call at a time. When it is full the sender waits.
/// If it stays full, frames whose sender keeps them are dropped, so that the connection stays alive; other frames go on waiting.
/// On a silo that is behind, a frame waits for the next, since one call with two costs little more than a call with one.
/// </summary>
internal sealed class DeviceInbox(DeviceCaller caller, IngestServices services)
{
    private const int CapacityBytes = 256 << 10;
    private const int LargestCallBytes = 128 << 10;

    /// <summary>What a queued frame costs beside its bytes, so that a flood of tiny ones fills the inbox too.</summary>
    private const int FrameOverheadBytes = 128;

    /// <summary>The silo is behind when more work than this waits for a thread.</summary>
    private const int BusyQueueLength = 100;

    /// <summary>How long a frame waits for the next. With the time until it is looked at, that is a gateway's frame of 40 ms.</summary>
    private static readonly TimeSpan GatherDelay = TimeSpan.FromMilliseconds(35);

    /// <summary>More than a gateway's frame, so that the grain is asked for acknowledgements only when frames have paused.</summary>
    private static readonly TimeSpan AskDelay = TimeSpan.FromMilliseconds(60);

    /// <summary>How long a full inbox holds up a sender that keeps its frames. It is well within any keep-alive.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan IdleLife = TimeSpan.FromSeconds(10);

    private readonly Lock _lock = new();
    private readonly Queue<(Payload Payload, long ArrivedAt)> _queue = new();
    private TaskCompletionSource? _room;
    private Task _calls = Task.CompletedTask;
    private int _bytes;
    private long _calledAt = services.Clock.GetTimestamp();
    private bool _calling;
    private bool _acksAreOwed;
    private bool _retired;
    private Payload? _newest;

    public bool IsStalled => caller.IsStalled;

    private static bool SiloIsBehind => ThreadPool.PendingWorkItemCount > BusyQueueLength;

    /// <summary>Completes once all that is queued has been handed on.</summary>
    public Task Drain()
    {
        lock (_lock)
        {
            StartCalling();
            return _calls;
        }
    }

    /// <summary>Null if this inbox has retired, and a new one is needed.</summary>
    public Task? Post(Payload payload, IMqttOutlet outlet, CancellationToken cancellation)
    {
        Task room;
        lock (_lock)
        {
            if (_retired)
            {
                return null;
            }

            caller.Outlet = outlet;
            _newest = payload.Topic == TopicKind.Markers ? _newest : payload;
            if (_bytes < CapacityBytes)
            {
                _queue.Enqueue((payload, services.Clock.GetTimestamp()));
                _bytes += payload.Bytes.Length + FrameOverheadBytes;
                if (_queue.Count > 1 || _bytes >= LargestCallBytes || !SiloIsBehind)
                {
                    StartCalling();
                }

                return Task.CompletedTask;
            }

            room = (_room ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        }

        return PostWhenThereIsRoom(room, payload, outlet, cancellation);
    }

    /// <summary>The last frame that came, if one has come since the last call.</summary>
    public Payload? TakeNewest()
    {
        lock (_lock)
        {
            var newest = _newest;
            _newest = null;
            return newest;
        }
    }

    public void Refuse(RefusedFrame refused, IMqttOutlet outlet)
    {
        caller.Outlet = outlet;
        caller.Refuse(refused);
    }

    /// <summary>
    /// Hands on frames that have waited, or asks the grain for the acknowledgements that it owes. Returns false if the inbox has retired,
    /// for want of use.
    /// </summary>
    public bool Tend()
    {
        lock (_lock)
        {
            var quiet = services.Clock.GetElapsedTime(_calledAt);
            var hasWork = _queue.Count > 0 || (_acksAreOwed && quiet >= AskDelay);
            if (hasWork && (!SiloIsBehind || HasWaitedInVain()))
            {
                StartCalling();
            }

            _retired = !_calling && !_acksAreOwed && _queue.Count == 0 && quiet >= IdleLife;
            return !_retired;
        }
    }

    private static bool IsResent(Payload payload)
    {
        try
        {
            return FrameCodec.Decode(payload.Bytes.Span, payload.Format).Resends;
        }
        catch (FrameException)
        {
            return false;
        }
    }

    private async Task PostWhenThereIsRoom(Task room, Payload payload, IMqttOutlet outlet, CancellationToken cancellation)
    {
        var patience = Patience - services.Clock.GetElapsedTime(_calledAt);
        await room.WaitAsync(patience > TimeSpan.Zero ? patience : TimeSpan.Zero, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!room.IsCompleted && IsResent(payload))
        {
            services.Telemetry.DeferredFrames.Add(1);
            return;
        }

        await room.WaitAsync(cancellation);
        if (Post(payload, outlet, cancellation) is { } waiting)
        {
            await waiting;
        }
    }

    private bool HasWaitedInVain() => _queue.TryPeek(out var oldest) && services.Clock.GetElapsedTime(oldest.ArrivedAt) >= GatherDelay;

    private void StartCalling()
    {
        if (!_calling)
        {
            _calling = true;
            _calls = Call(Next(out var arrivedAt), arrivedAt);
        }
    }

    private async Task Call(Payload[] payloads, long arrivedAt)
    {
        while (true)
        {
            var busy = await caller.Deliver(payloads);
            if (payloads.Length > 0)
            {
                services.Telemetry.FrameLatency.Record(services.Clock.GetElapsedTime(arrivedAt).TotalSeconds);
            }

            lock (_lock)
            {
                _acksAreOwed = busy;
                _calling = _queue.Count > 0;
                if (!_calling)
                {
                    _calledAt = services.Clock.GetTimestamp();
                    return;
                }

                payloads = Next(out arrivedAt);
            }
        }
    }

    private Payload[] Next(out long arrivedAt)
    {
        arrivedAt = _queue.TryPeek(out var oldest) ? oldest.ArrivedAt : 0;
        _calledAt = services.Clock.GetTimestamp();
        var count = 0;
        var bytes = 0;
        foreach (var (payload, _) in _queue)
        {
            count++;
            bytes += payload.Bytes.Length + FrameOverheadBytes;
            if (bytes >= LargestCallBytes)
            {
                break;
            }
        }

        var payloads = new Payload[count];
        for (var i = 0; i < count; i++)
        {
            payloads[i] = _queue.Dequeue().Payload;
        }

        _bytes -= bytes;
        _room?.SetResult();
        _room = null;
        return payloads;
    }
}
