using EmgCluster.Gateway.Playing;
using EmgCluster.Gateway.Spooling;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway;

/// <summary>
/// Any number of devices, each with its own spool and connection. They share two threads: one keeps time and one waits for the disk.
/// </summary>
internal sealed class EdgeGateway : IAsyncDisposable
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(200);

    private readonly GatewayOptions _options;
    private readonly string _spoolFolder;
    private readonly Lock _gate = new();
    private readonly Scheduler _clockwork = new("Gateway clock");
    private readonly Scheduler _diskwork = new("Gateway disk");
    private volatile GatewayDevice[] _devices = [];

    public EdgeGateway(GatewayOptions options)
    {
        _options = options;
        _spoolFolder = options.SpoolFolder ?? CreateTemporarySpool(options.TemporaryFolder).FullName;
        _clockwork.Repeat(TickInterval, () => Array.ForEach(_devices, device => device.Tick(Clock.Now)));

        // Nobody comes back for a temporary spool after a power cut.
        if (SpoolLasts)
        {
            _diskwork.Repeat(FlushSchedule.Round, () => Array.ForEach(_devices, device => device.Flush()));
        }
    }

    /// <summary>What is not acknowledged at the end is kept for the next run.</summary>
    public bool SpoolLasts => _options.SpoolFolder is not null;

    public IReadOnlyList<GatewayDevice> Devices => _devices;

    /// <summary>Opens a device's spool and starts to connect it. The gateway disposes of it.</summary>
    /// <param name="origin">The fingerprint of a source that can be read again, whose unfinished streams are to be carried on.</param>
    /// <exception cref="GatewayException">The id is not valid, or the spool cannot be used.</exception>
    public GatewayDevice Open(string id, string? token = null, UInt128 origin = default)
    {
        if (!Topics.IsValidDevice(id))
        {
            throw GatewayException.BadInput($"'{id}' cannot name a device. {Topics.DeviceRule}");
        }

        var device = new GatewayDevice(id, token, origin, _spoolFolder, _options);
        lock (_gate)
        {
            _devices = [.. _devices, device];
        }

        if (token is not null && _options.Brokers.FirstOrDefault(broker => !broker.UsesTls && !broker.IsLoopback) is { } exposed)
        {
            device.Notice($"The token and the samples travel to {exposed} unencrypted. Use mqtts://.");
        }

        return device;
    }

    /// <summary>Disconnects a device and lets go of its spool, so that it can be opened again.</summary>
    public async Task CloseAsync(GatewayDevice device)
    {
        lock (_gate)
        {
            _devices = Array.FindAll(_devices, other => other != device);
        }

        await device.DisposeAsync();
    }

    /// <summary>Starts to send a feed on schedule, as a new stream unless the options name an unfinished one.</summary>
    public Playback Play(GatewayDevice device, SampleFeed feed, PlaybackOptions? options = null)
    {
        var playback = new Playback(device, feed, options ?? new PlaybackOptions());
        _clockwork.Add(Clock.Now, playback.Step);
        return playback;
    }

    /// <summary>Stops at once, and ends no stream.</summary>
    public async ValueTask DisposeAsync()
    {
        _clockwork.Dispose();
        _diskwork.Dispose();
        await Task.WhenAll(_devices.Select(device => device.DisposeAsync().AsTask()));
        if (!SpoolLasts)
        {
            Directory.Delete(_spoolFolder, recursive: true);
        }
    }

    private static DirectoryInfo CreateTemporarySpool(string? parent) =>
        parent is null
            ? Directory.CreateTempSubdirectory("emg-spool-")
            : Directory.CreateDirectory(Path.Combine(parent, $"emg-spool-{Guid.NewGuid():N}"));
}
