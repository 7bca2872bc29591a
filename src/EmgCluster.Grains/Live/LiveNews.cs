using EmgCluster.Contracts;

namespace EmgCluster.Grains.Live;

/// <summary>
/// Gathers the news of this silo's grains by ward, so that it goes out in a few messages and not in one for each frame.
/// When too much is waiting, more is dropped: none of it is the only copy of anything.
/// </summary>
internal sealed class LiveNews
{
    private const int Capacity = 50_000;

    private readonly Lock _lock = new();
    private Dictionary<string, Gathered> _wards = [];
    private TaskCompletionSource _arrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _count;

    /// <summary>Completes once there is something to take.</summary>
    public Task Arrived => Volatile.Read(ref _arrived).Task;

    public void Post(string ward, DeviceTick? tick, SessionStatus? status, IReadOnlyList<SessionEvent>? events)
    {
        lock (_lock)
        {
            if (_count >= Capacity)
            {
                return;
            }

            _count += 1 + (events?.Count ?? 0);
            if (!_wards.TryGetValue(ward, out var gathered))
            {
                _wards[ward] = gathered = new([], [], []);
            }

            if (tick is not null)
            {
                gathered.Ticks.Add(tick);
            }

            if (status is not null)
            {
                gathered.Sessions.Add(status);
            }

            gathered.Events.AddRange(events ?? []);
            _arrived.TrySetResult();
        }
    }

    public WardUpdate[] Take()
    {
        Dictionary<string, Gathered> taken;
        lock (_lock)
        {
            taken = _wards;
            _wards = [];
            _count = 0;
            _arrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }

        return
        [
            .. taken.Select(ward => new WardUpdate
            {
                Ward = ward.Key,
                Ticks = ward.Value.Ticks,
                Sessions = ward.Value.Sessions,
                Events = ward.Value.Events,
            }),
        ];
    }

    private sealed record Gathered(List<DeviceTick> Ticks, List<SessionStatus> Sessions, List<SessionEvent> Events);
}
