using EmgCluster.Storage.Databases;

namespace EmgCluster.Server.Ingest;

/// <summary>
/// Keeps the devices of this silo within its limit. One that has a seat keeps it while it sends, and the last quarter of the seats is
/// for devices that were placed in a ward, so a crowd of unknown ids can neither push a bed out nor keep one from starting.
/// </summary>
internal sealed class DeviceSeats(ServerOptions options, Database database, TimeProvider clock)
{
    public static readonly TimeSpan RefreshInterval = TimeSpan.FromSeconds(1);

    /// <summary>A quiet device's grains stay in memory this long.</summary>
    private static readonly TimeSpan Lingering = TimeSpan.FromMinutes(2);

    private readonly Lock _lock = new();

    /// <summary>When each seated device fell quiet; null while it sends.</summary>
    private readonly Dictionary<string, long?> _quietSince = [];

    private HashSet<string> _placed = [];
    private Task _refreshing = Task.CompletedTask;
    private long _refreshedAt;

    public int Limit { get; } = options.Limits.Devices;

    public int LimitOfUnplaced => Limit - (Limit / 4);

    public bool TryTake(string device)
    {
        lock (_lock)
        {
            var admitted = _quietSince.ContainsKey(device) || _quietSince.Count < (_placed.Contains(device) ? Limit : LimitOfUnplaced);
            if (admitted)
            {
                _quietSince[device] = null;
            }

            return admitted;
        }
    }

    public void FellQuiet(string device)
    {
        lock (_lock)
        {
            _quietSince[device] = clock.GetTimestamp();
        }
    }

    /// <summary>Call it often. It frees old seats, and while the silo is filling up it keeps track of which devices are placed.</summary>
    public void Refresh()
    {
        lock (_lock)
        {
            if (clock.GetElapsedTime(_refreshedAt) < RefreshInterval)
            {
                return;
            }

            _refreshedAt = clock.GetTimestamp();
            foreach (var (device, since) in _quietSince)
            {
                if (since is { } quiet && clock.GetElapsedTime(quiet) > Lingering)
                {
                    _quietSince.Remove(device);
                }
            }

            if (_quietSince.Count >= Limit / 2 && _refreshing.IsCompleted)
            {
                _refreshing = Task.Run(ReadPlaced);
                _refreshing.Ignore();
            }
        }
    }

    private async Task ReadPlaced()
    {
        var placed = (await database.QueryAsync(new Statement("SELECT id FROM devices"), row => row.GetString(0))).ToHashSet();
        lock (_lock)
        {
            _placed = placed;
        }
    }
}
