using EmgCluster.Grains.Sessions;
using EmgCluster.Protocol;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Devices;

/// <summary>Takes a device's markers to the session that has the sample which they mark.</summary>
internal sealed class DeviceMarkers(IGrainFactory grains, SessionStore sessions, TrackStore tracks)
{
    /// <summary>A marker may overtake its sample by this much, which is still on its way or not yet on disk.</summary>
    private const double AheadSeconds = 5;

    /// <summary>False if the marker's sample has not come yet, so that it must be sent again.</summary>
    /// <exception cref="StreamException">It has no session to go to.</exception>
    public async Task<bool> Store(string device, Marker marker)
    {
        var detail = new MarkerDetail(marker.Label, MarkerDetail.FromDevice, Id: marker.Id);
        if (marker is not { Stream: { } stream, Index: { } index })
        {
            var session = await sessions.ClaimOnAsync(device)
                ?? (await tracks.OpenOfDeviceAsync(device)).FindLast(open => open.Source.Until is null)?.Session
                ?? throw Refusal("The device is in no open session, so the marker was not stored.");
            await grains.GetGrain<ISessionCare>(session).MarkFrom(device, [new TimedMarker(detail)]);
            return true;
        }

        var track = await tracks.HoldingAsync(device, stream, new StreamIndex(index));
        var seconds = track?.Source.PositionOf(new StreamIndex(index)).Value / track?.Format.Rate;

        // Past the end of a track that was cut, the sample is in the next one, which may be someone else's.
        var reach =
            track?.Seconds + (track is { Cursor.State: TrackState.Ended } or { IsOpen: true, Source.Until: null } ? AheadSeconds : 0);
        var hasNext = track is not null && !(seconds < reach) && (await tracks.LastOfStreamAsync(device, stream))?.Id != track.Id;
        if (seconds < reach || hasNext)
        {
            await grains
                .GetGrain<ISessionCare>(track!.Session)
                .MarkFrom(device, [new TimedMarker(detail, track.Number, Math.Min(seconds!.Value, reach!.Value))]);
            return true;
        }

        return marker.Id is not null && track?.Cursor.State != TrackState.Ended
            ? false
            : throw Refusal(
                "The marker's sample has not come, so the marker was not stored. "
                + "Send it after the sample, or give it an id and repeat it until it is acknowledged.");
    }

    public static StreamException Refusal(string message) => new(new FrameError(null, FrameReasons.BadMarker, message));
}
