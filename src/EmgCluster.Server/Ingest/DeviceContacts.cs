using EmgCluster.Grains.Devices;
using EmgCluster.Protocol;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Server.Ingest;

/// <summary>Now and then stores when each device's newest frame came and how old it was, where every silo can read that.</summary>
internal sealed class DeviceContacts(DeviceStore store, TimeProvider clock)
{
    /// <summary>A silo with many devices stores less often, so that this stays a small part of its writing.</summary>
    private const double SecondsForEachDevice = 0.01;
    private const double ShortestPeriodSeconds = 1;
    private const double LongestPeriodSeconds = 5;

    private DateTimeOffset _dueAt;
    private Task _storing = Task.CompletedTask;

    /// <summary>Call it often, from one thread. It does not wait for the database.</summary>
    public void StoreIfDue(IEnumerable<KeyValuePair<string, DeviceInbox>> inboxes)
    {
        var now = clock.GetUtcNow();
        if (now < _dueAt || !_storing.IsCompleted)
        {
            return;
        }

        // In one order, so that two silos that have heard the same devices cannot deadlock.
        var contacts = inboxes
            .Where(inbox => !inbox.Key.StartsWith(UploadSource.DevicePrefix, StringComparison.Ordinal))
            .Select(inbox => inbox.Value.TakeNewest() is { } newest ? ContactOf(inbox.Key, newest) : null)
            .OfType<DeviceContact>()
            .OrderBy(contact => contact.Device, StringComparer.Ordinal)
            .ToList();
        if (contacts.Count > 0)
        {
            _dueAt = now.AddSeconds(Math.Clamp(contacts.Count * SecondsForEachDevice, ShortestPeriodSeconds, LongestPeriodSeconds));
            _storing = Store(contacts);
        }
    }

    /// <summary>Null for a frame that is refused: a sender of garbage is not a device in contact.</summary>
    private static DeviceContact? ContactOf(string device, Payload payload)
    {
        try
        {
            // An end with no samples comes last, so nothing waits behind it.
            var frame = FrameCodec.Decode(payload.Bytes.Span, payload.Format);
            return new DeviceContact(device, payload.ArrivedAt, frame.SampleCount == 0 ? 0 : frame.AgeSeconds);
        }
        catch (FrameException)
        {
            return null;
        }
    }

    // While the database is away nothing is acknowledged, so senders repeat themselves and a later round stores that.
    private async Task Store(List<DeviceContact> contacts) =>
        await Task.Run(() => store.PutContactsAsync(contacts)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
