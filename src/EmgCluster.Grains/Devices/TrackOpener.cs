using EmgCluster.Contracts;
using EmgCluster.Grains.Sessions;
using EmgCluster.Protocol;
using EmgCluster.Storage;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Grains.Devices;

/// <summary>Samples that have no track yet: those of a frame, from one index on.</summary>
/// <param name="Before">The stream's last track, which is sealed; null for a new stream.</param>
/// <param name="IsInDoubt">They are nobody's, whoever has the device.</param>
internal sealed record TrackRequest(
    string Device,
    Frame Frame,
    FrameTimes Times,
    StreamIndex From,
    SenderClocks Sender,
    Track? Before,
    bool IsInDoubt);

/// <summary>Chooses the session for samples that have none, by who wore the sensor when they were taken, and opens a track in it.</summary>
internal sealed class TrackOpener(
    IGrainFactory grains,
    SessionStore sessions,
    TrackStore tracks,
    DeviceStore devices,
    ErasureStore erasures,
    TimeProvider clock)
{
    /// <summary>Times are stored to the millisecond, so a sample at the very end of a wearing must be looked up just after it.</summary>
    private const double RoundingSeconds = 0.001;

    /// <exception cref="StreamException">The stream's samples were erased.</exception>
    public async Task RefuseIfErased(string device, string stream)
    {
        if (await erasures.IsBarredAsync(device, stream))
        {
            throw new StreamException(
                new FrameError(
                    stream,
                    FrameReasons.StreamErased,
                    "This stream was erased with its person. Delete what is left of it, and start a new stream.",
                    true));
        }
    }

    /// <summary>The clock of a new stream.</summary>
    public async Task<StreamClock> ClockFor(string device, FrameArrival first)
    {
        var needsWearings = !first.StatesAge && first.StartedAt is not null;
        var wearings = needsWearings ? await sessions.WearingsAsync(device, clock.GetUtcNow() - Limits.MaxGap) : [];
        return StreamStart.ClockFor(first, await tracks.LastOfDeviceAsync(device), wearings);
    }

    /// <exception cref="WriteConflictException">The stream has a later track than the request's, or its owner has just changed.</exception>
    public async Task<Track> Open(TrackRequest request)
    {
        await RefuseIfErased(request.Device, request.Frame.Stream);
        var owner = await OwnerOf(request);
        var source = SourceOf(request) with { Until = owner.Until };
        var takenAt = request.Times.At(request.From);
        var timing = new TrackTiming(takenAt - (source.PositionOf(request.From).Value / request.Frame.Rate), takenAt)
        {
            Sender = request.Sender,
        };
        if (await OpenSessionFor(request, owner, source) is { } known
            && await grains.GetGrain<ISessionControl>(known).AddTrack(source, timing) is { } joined)
        {
            return joined;
        }

        // The claim ended between our reading it and asking its session.
        if (owner is { Session: not null, Until: null })
        {
            throw new WriteConflictException();
        }

        var session = await NewSession(request, owner, owner.Until is null ? clock.StoredNow() : StoredTime.FromUnixSeconds(takenAt));
        return await grains.GetGrain<ISessionControl>(session.Id).StartWith(session, source, timing);
    }

    /// <summary>Whether a sample was taken too long ago for its wearer to be taken for granted.</summary>
    public bool IsOld(FrameTimes times, StreamIndex index) => clock.GetUtcNow().UnixSeconds() - times.At(index) >= FrameTimes.LiveSeconds;

    /// <summary>Whether a session other than the track's own has claimed its device.</summary>
    public async Task<bool> IsClaimedAway(Track track) => await sessions.ClaimOnAsync(track.Device) is { } claim && claim != track.Session;

    private static TrackSource SourceOf(TrackRequest request)
    {
        var frame = request.Frame;
        var before = request.Before;

        // A new stream counts from its index 0, even if its first frames were lost. A later track does not begin with a gap.
        var first = before is null && frame.First / frame.Rate <= StreamGuard.LongestJumpSeconds ? 0 : request.From.Value;
        var streamStart = frame.StartedAt ?? StoredTime.FromUnixSeconds(request.Times.Until - (frame.Next / frame.Rate));
        var format = before?.Format
            ?? new TrackFormat(frame.Rate, frame.Channels.ToArray(), frame.Units.ToArray())
            {
                Envelopes = frame.Envelopes.Count > 0 ? frame.Envelopes.ToArray() : null,
            };
        return new TrackSource(
            request.Device,
            frame.Stream,
            (before?.Source.Part ?? 0) + 1,
            first,
            Later(streamStart, first / frame.Rate),
            format);
    }

    // A sender's clock may say anything, and must not push a date out of range.
    private static DateTimeOffset Later(DateTimeOffset time, double seconds) => DateTimeOffset.FromUnixTimeMilliseconds(
        Math.Min(time.ToUnixTimeMilliseconds() + (long)(seconds * 1000), DateTimeOffset.MaxValue.AddYears(-20).ToUnixTimeMilliseconds()));

    private async Task<Ownership> OwnerOf(TrackRequest request)
    {
        // A frame that came in time may have waited out an outage since, while the sensor changed hands.
        var isLive = request.Times.IsLive(request.From) && !IsOld(request.Times, request.From);
        if (request.IsInDoubt)
        {
            return Ownership.Nobody with { Until = request.Frame.AgeIsMinimum ? clock.StoredNow() : null };
        }

        var takenAt = StoredTime.FromUnixSeconds(request.Times.At(request.From) + RoundingSeconds);
        var wearings = await sessions.WearingsAsync(request.Device, takenAt);
        return isLive ? Ownership.Now(wearings) : Ownership.At(takenAt, wearings);
    }

    /// <summary>
    /// The session that claims the device, one that already continues the owner's, or that of a stream which began with this one, as the
    /// rates of one recording do.
    /// </summary>
    private async Task<string?> OpenSessionFor(TrackRequest request, Ownership owner, TrackSource source)
    {
        if (owner.Session is { } wearer)
        {
            var continuing = new SessionFilter { Continues = wearer, Closed = false };
            return owner.Until is null
                ? wearer
                : (await sessions.ListAsync(continuing, int.MaxValue)).Find(open => open.Plan.IsLate && open.Person is not null)?.Id;
        }

        return request.IsInDoubt ? null
            : request.Before is { Cursor.State: TrackState.Superseded } cut && owner.Until is null ? cut.Session
            : (await tracks.OpenOfDeviceAsync(source.Device))
                .Find(open =>
                    open.Source.StartedAt == source.StartedAt && open.Source.Stream != source.Stream && open.Source.Until == source.Until)
                ?.Session;
    }

    private async Task<SessionRecord> NewSession(TrackRequest request, Ownership owner, DateTimeOffset openedAt)
    {
        var id = SessionRecord.NewId(openedAt);
        if (owner.Session is { } ended && await sessions.FindAsync(ended) is { } earlier)
        {
            return new SessionRecord(
                id,
                earlier.Ward,
                earlier.Bed,
                earlier.Person,
                earlier.Plan.ForLateSamples(earlier.Id, request.Device),
                openedAt);
        }

        var place = await devices.FindAsync(request.Device);
        var plan = new SessionPlan
        {
            Automatic = true,
            Devices = [request.Device],
            IsLate = owner.Until is not null,
            Continues = await SilencedSession(request.Before),
        };
        return new SessionRecord(id, place?.Ward ?? EmgStreams.DefaultWard, place?.Bed, null, plan, openedAt);
    }

    /// <summary>
    /// The session that closed because this stream fell silent, while its sensor was still on.
    /// Who wore the sensor afterwards is for a person to say.
    /// </summary>
    private async Task<string?> SilencedSession(Track? before)
    {
        if (before is { Source.Until: not null } && (await sessions.FindAsync(before.Session))?.Plan.Continues is { } continued)
        {
            return (await tracks.OfSessionAsync(continued)).Exists(track => track.Cursor.State == TrackState.Silent) ? continued : null;
        }

        return before?.Cursor.State == TrackState.Silent ? before.Session : null;
    }
}
