using System.Collections.Concurrent;
using EmgCluster.Gateway.Playing;

namespace EmgCluster.Cli.Bench.Failover;

/// <summary>
/// Follows a silo as a dashboard does.
/// A device is live while its newest result there is of a frame that was due within the last half second.
/// </summary>
internal sealed class LiveWatch : IDisposable
{
    private static readonly TimeSpan Fresh = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan Steady = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Look = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan Hopeless = TimeSpan.FromMinutes(2);

    private readonly TickReader _reader;
    private readonly ConcurrentDictionary<string, DateTimeOffset> _newest = new();
    private readonly IReadOnlyDictionary<string, Playback> _devices;

    public LiveWatch(SiloProcess silo, IReadOnlyDictionary<string, Playback> devices)
    {
        _devices = devices;
        _reader = new TickReader(silo, TimeSpan.FromMilliseconds(50), (device, next) => _newest[device] = devices[device].DueAt(next - 1));
    }

    /// <summary>Waits until every device has been live for five seconds on end, and returns when that spell began.</summary>
    public async Task<DateTimeOffset> UntilSteady(CancellationToken stop)
    {
        var began = DateTimeOffset.UtcNow;
        for (var liveSince = began; ; await Task.Delay(Look, stop))
        {
            var now = DateTimeOffset.UtcNow;
            liveSince = _devices.Keys.All(device => now - _newest.GetValueOrDefault(device) <= Fresh) ? liveSince : now;
            if (now - liveSince >= Steady)
            {
                return liveSince;
            }

            if (now - began > Hopeless)
            {
                throw new TimeoutException(
                    "Results were not steadily live within two minutes. "
                    + "If this machine is too slow or too busy for the load, give fewer --devices.");
            }
        }
    }

    public void Dispose() => _reader.Dispose();
}
