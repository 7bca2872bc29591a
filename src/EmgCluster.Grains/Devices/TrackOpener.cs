using EmgCluster.Contracts;
using EmgCluster.Grains.Sessions;
using EmgCluster.Protocol;
using EmgCluster.Storage;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Grains.Devices;

/// <summary>Chooses the session for samples that have none, and opens a track in it.</summary>
internal sealed class TrackOpener(IGrainFactory grains, SessionStore sessions, TrackStore tracks, DeviceStore devices, ErasureStore erasures, TimeProvider clock)
{
    /// <exception cref="StreamException">The stream's samples were erased.</exception>
    public async Task RefuseIfErased(string device, string stream)
    {
        if (await erasures.IsBarredAsync(device, stream))
        {
            throw new StreamException(new FrameError(stream, FrameReasons.StreamErased, "This stream was erased with its person. Delete what is left of it, and start a new stream.", true));
        }
    }

    /// <param name="before">The stream's last track, which is sealed; null for a new stream.</param>
    /// <exception cref="WriteConflictException">The stream has a later track than <paramref name="before"/>.</exception>
    public async Task<Track> Open(string device, Frame frame, Track? before)
    {
        await RefuseIfErased(device, frame.Stream);

        // A new stream counts from its index 0, even if its first frames were lost. A later track does not begin with a gap.
        var first = before is null ? 0 : Math.Max(frame.First, before.Source.First + before.Length);
        var streamStart = frame.StartedAt ?? clock.GetUtcNow() - TimeSpan.FromSeconds(frame.Next / frame.Rate);
        var format = before?.Format ?? new TrackFormat(frame.Rate, frame.Channels.ToArray(), frame.Units.ToArray());
        var source = new TrackSource(device, frame.Stream, (before?.Source.Part ?? 0) + 1, first, Later(streamStart, first / frame.Rate), format);
        if (await SessionFor(source) is { } known && await grains.GetGrain<ISessionControl>(known).AddTrack(source) is { } joined)
        {
            return joined;
        }

        var (now, place) = (clock.StoredNow(), await devices.FindAsync(device));
        var plan = new SessionPlan { Automatic = true, Devices = [device], Continues = before?.Cursor.State == TrackState.Silent ? before.Session : null };
        var session = new SessionRecord(SessionRecord.NewId(now), place?.Ward ?? EmgStreams.DefaultWard, place?.Bed, null, plan, now);
        return await grains.GetGrain<ISessionControl>(session.Id).StartWith(session, source);
    }

    /// <summary>The session that claims the device, or else that of a stream which began with this one, as the rates of one recording do.</summary>
    private async Task<string?> SessionFor(TrackSource source) =>
        await sessions.ClaimOnAsync(source.Device)
        ?? (await tracks.OpenOfDeviceAsync(source.Device)).Find(open => open.Source.StartedAt == source.StartedAt && open.Source.Stream != source.Stream)?.Session;

    // A sender's clock may say anything, and must not push a date out of range.
    private static DateTimeOffset Later(DateTimeOffset time, double seconds) => DateTimeOffset.FromUnixTimeMilliseconds(
        Math.Min(time.ToUnixTimeMilliseconds() + (long)(seconds * 1000), DateTimeOffset.MaxValue.AddYears(-20).ToUnixTimeMilliseconds()));
}
