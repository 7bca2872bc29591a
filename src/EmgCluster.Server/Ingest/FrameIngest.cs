using System.Collections.Concurrent;
using EmgCluster.Grains;
using EmgCluster.Grains.Devices;
using EmgCluster.Protocol;
using EmgCluster.Server.Limiting;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Wards;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using static System.FormattableString;

namespace EmgCluster.Server.Ingest;

/// <summary>Takes frames from any broker to their devices' grains. Each device has its own inbox, so that none holds up another.</summary>
internal sealed class FrameIngest(
    IGrainFactory grains,
    ILocalSiloDetails silo,
    LocalDevices local,
    DeviceSeats seats,
    StalledDevices stalled,
    RefusalLog refusals,
    Database database,
    DeviceStore devices,
    Telemetry telemetry,
    TimeProvider clock,
    ILogger<FrameIngest> logger) : BackgroundService
{
    private const string BadTopic = "badTopic";
    private static readonly TimeSpan TendInterval = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan DrainTimeout = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, DeviceInbox> _inboxes = new();
    private readonly IngestServices _services = new(grains, silo.SiloAddress, refusals, database, telemetry, clock, logger);
    private readonly DeviceContacts _contacts = new(devices, clock);
    private readonly ErrorAllowance _topicErrors = new(clock);
    private readonly ErrorAllowance _seatErrors = new(clock);
    private volatile TaskCompletionSource _inboxOpened = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public DateTimeOffset Now => clock.GetUtcNow();

    /// <summary>Completes once the frame is queued, or left for its sender to repeat. While it waits, the sender is held back.</summary>
    /// <param name="payload">Its bytes are kept, and must not change.</param>
    public Task Take(string device, Payload payload, IMqttOutlet outlet, CancellationToken cancellation)
    {
        while (Inbox(device, outlet) is { } inbox)
        {
            if (inbox.Post(payload, outlet, cancellation) is { } posted)
            {
                return posted;
            }
        }

        return Task.CompletedTask;
    }

    public void RefuseOversize(string device, int bytes, IMqttOutlet outlet) =>
        Inbox(device, outlet)
            ?.Refuse(
                RefusedFrame.Of(
                    new FrameError(
                        null,
                        FrameReasons.TooLarge,
                        Invariant(
                            $"The frame has {bytes} bytes, and the limit is {Limits.MaxFrameBytes}. Send fewer samples in each frame."))),
                outlet);

    /// <summary>
    /// Counts a message on a topic outside the protocol. If only its device id is at fault, says so on the error topic under that id.
    /// </summary>
    public void RefuseTopic(string? topic, IMqttOutlet outlet)
    {
        _services.CountRefusal(BadTopic);
        if (topic is { Length: < 512 }
            && topic.Split('/') is ["emg", "v1", var device, "frames", ..]
            && device.AsSpan().IndexOfAny('+', '#') < 0
            && _topicErrors.Take())
        {
            var cure = Topics.IsValidDevice(device)
                ? $"Publish to {Topics.Frames(device)} or {Topics.JsonFrames(device)}."
                : Topics.DeviceRule;
            outlet.Publish(
                $"{Topics.Prefix}{device}/error",
                new FrameError(null, BadTopic, $"Frames cannot be taken on this topic. {cure}").ToJson());
        }
    }

    /// <summary>Hands on what is queued, then has this silo's devices store what they hold and checkpoint their channels.</summary>
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await Task.WhenAll(_inboxes.Values.Select(inbox => inbox.Drain()))
            .WaitAsync(DrainTimeout, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _services.Stopped = true;
        await Task.WhenAll(local.Ids.Select(id => grains.GetGrain<IDeviceGrain>(id).Suspend()))
            .WaitAsync(2 * DrainTimeout, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        telemetry.Meter.CreateObservableGauge(
            "emg.devices",
            () => _inboxes.Count,
            "{device}",
            "Devices that have lately sent frames to this silo");
        while (true)
        {
            await WaitForAnInbox(stoppingToken);
            await Task.Delay(TendInterval, stoppingToken);
            var stalls = 0;
            foreach (var entry in _inboxes)
            {
                stalls += entry.Value.IsStalled ? 1 : 0;
                if (!entry.Value.Tend())
                {
                    seats.FellQuiet(entry.Key);
                    _inboxes.TryRemove(entry);
                }
            }

            stalled.Set(stalls);
            seats.Refresh();
            _contacts.StoreIfDue(_inboxes);
        }
    }

    /// <summary>A silo with no devices has nothing to look after but its seats, and waking often would be much of its idle load.</summary>
    private async Task WaitForAnInbox(CancellationToken stop)
    {
        if (_inboxOpened.Task.IsCompleted)
        {
            _inboxOpened = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }

        if (_inboxes.IsEmpty)
        {
            await _inboxOpened.Task.WaitAsync(DeviceSeats.RefreshInterval, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>
    /// Null if the silo has no room for the device, which is then told so. Nothing is acknowledged, so a gateway keeps its samples.
    /// </summary>
    private DeviceInbox? Inbox(string device, IMqttOutlet outlet)
    {
        if (_inboxes.TryGetValue(device, out var inbox))
        {
            return inbox;
        }

        if (seats.TryTake(device))
        {
            inbox = _inboxes.GetOrAdd(device, id => new DeviceInbox(new DeviceCaller(id, _services), _services));
            _inboxOpened.TrySetResult();
            return inbox;
        }

        _services.CountRefusal(LimitReasons.Devices);
        if (_seatErrors.Take())
        {
            var limit = Invariant($"This silo takes {seats.Limit} devices, and after the first {seats.LimitOfUnplaced} only placed ones.");
            var error = LimitReasons.Error(null, LimitReasons.Devices, $"{limit} Place this one in a ward, or use another silo.");
            outlet.Publish(Topics.Error(device), error.ToJson());
        }

        return null;
    }
}
