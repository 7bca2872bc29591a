using System.Buffers;
using EmgCluster.Grains.Sessions;
using EmgCluster.Protocol;
using EmgCluster.Storage;
using EmgCluster.Storage.Sessions;
using Orleans.Placement;

namespace EmgCluster.Grains.Devices;

/// <summary>
/// Takes a device's frames and deals them to its streams. It keeps nothing that the database and the sender's spool do not have
/// between them, so after any conflict it simply forgets its streams and reads them again.
/// </summary>
[PreferLocalPlacement, GrainType("emg.device"), CollectionAgeLimit(Minutes = 2)]
internal sealed class DeviceGrain(DeviceServices services, LocalDevices local) : Grain, IDeviceGrain
{
    public const int WatchSeconds = 10;

    /// <summary>
    /// It moves once its frames have come through one other silo for this long. Two senders with one id would pull it to and fro.
    /// </summary>
    private static readonly TimeSpan SettlingTime = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan PartingTime = TimeSpan.FromSeconds(1);

    /// <summary>A fault that goes on raises its alert again this long after it was last reported.</summary>
    private static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(30);

    private readonly FrameDecoder _decoder = new(ArrayPool<float>.Shared);
    private OpenStreams? _open;
    private (SiloAddress? Silo, long Since) _fedBy;
    private DateTimeOffset _watchedUntil;
    private DateTimeOffset _reportedAt;

    private string Id => this.GetPrimaryKeyString();

    private OpenStreams Streams => _open ??= new OpenStreams(Id, services);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        local.Add(Id);
        return Task.CompletedTask;
    }

    /// <summary>Stores what it can, for senders that do not resend, and checkpoints its channels.</summary>
    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await Task.WhenAll(Streams.All.Select(stream => stream.Suspend())).WaitAsync(PartingTime, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        local.Remove(Id);
        Streams.Forget();
    }

    public async Task<DeviceReply> Accept(Payload[] payloads, SiloAddress? from)
    {
        try
        {
            var (refused, markerAcks) = await Take(payloads);
            var acks = Array.Empty<byte[]>();
            var busy = false;
            foreach (var stream in Streams.All)
            {
                await stream.Advance(withSamples: services.Clock.GetUtcNow() < _watchedUntil);
                acks = stream.TakeAck() is { } ack ? [.. acks, ack.ToJson()] : acks;
                busy |= stream.Busy;
            }

            if (payloads.Length > 0)
            {
                FollowFrames(from);
            }

            Streams.Account();
            return new DeviceReply(acks, refused, busy, markerAcks);
        }
        catch (WriteConflictException)
        {
            Streams.Forget();
            throw;
        }
    }

    public Task Leave(string session, TrackState reason) => Seal(track => track.Session == session, reason);

    public async Task Join(string session)
    {
        await Seal(track => track.Session != session && track.Source.Until is null, TrackState.Cut);
        await Task.WhenAll(Streams.All.Where(stream => stream.OpenTrack?.Session == session).Select(stream => stream.Refresh()));
    }

    public Task Watch()
    {
        _watchedUntil = services.Clock.GetUtcNow().AddSeconds(WatchSeconds);
        return Task.CompletedTask;
    }

    public async Task Suspend()
    {
        await Task.WhenAll(Streams.All.Select(stream => stream.Suspend()));
        DeactivateOnIdle();
    }

    private async ValueTask<(RefusedFrame[] Refused, byte[][] MarkerAcks)> Take(Payload[] payloads)
    {
        List<RefusedFrame>? refused = null;
        List<byte[]>? markerAcks = null;
        foreach (var payload in payloads)
        {
            Frame? frame = null;
            try
            {
                if (payload.Topic == TopicKind.Markers)
                {
                    await TakeMarker(payload, markerAcks ??= []);
                    continue;
                }

                frame = _decoder.Decode(payload.Bytes.Span, payload.Format);
                var stream = await Streams.Of(frame);
                await stream.Take(frame, payload.ArrivedAt);
                if (Streams.All.Count > 1)
                {
                    await PartRivals(stream);
                }
            }
            catch (FrameException bad)
            {
                (refused ??= []).Add(RefusedFrame.Of(bad.ToError()));
            }
            catch (StreamException misfit)
            {
                (refused ??= []).Add(RefusedFrame.Of(misfit.Error));
                await Report(misfit.Error);
            }
            finally
            {
                if (frame is not null)
                {
                    _decoder.Release(frame);
                }
            }
        }

        return (refused?.ToArray() ?? [], markerAcks?.ToArray() ?? []);
    }

    private async Task TakeMarker(Payload payload, List<byte[]> acks)
    {
        var marker = Marker.FromJson(payload.Bytes.Span)
            ?? throw DeviceMarkers.Refusal(
                FormattableString.Invariant($"A marker is a JSON object with a \"label\" of up to {Marker.MaxLabelLength} characters, ")
                + "and both or neither of \"stream\" and \"index\".");

        // A marker that is refused is acknowledged too, since sending it again cannot help.
        if (marker.Id is { } id)
        {
            acks.Add(new MarkerAck(id).ToJson());
        }

        if (!await services.Markers.Store(Id, marker))
        {
            acks.RemoveAt(acks.Count - 1);
        }
    }

    /// <summary>Two senders with one id are on two people. The later one's samples are kept, and are nobody's.</summary>
    private async Task PartRivals(DeviceStream stream)
    {
        foreach (var other in Streams.All)
        {
            if (other != stream && stream.IsRivalOf(other))
            {
                var later = stream.OpenTrack!.Number > other.OpenTrack!.Number ? stream : other;
                await later.Disown();
                throw new StreamException(
                    new FrameError(
                        later.Name,
                        FrameReasons.DeviceInUse,
                        "Two senders are using this device id. "
                        + "The later one's samples go to a session of nobody's. Give each its own id."));
            }
        }
    }

    /// <summary>A sender may not listen to its error topic, so the ward is told as well.</summary>
    private async Task Report(FrameError error)
    {
        var now = services.Clock.GetUtcNow();
        if (error.Stream is null
            || error.Reason is FrameReasons.StreamErased or LimitReasons.Sessions
            || now - _reportedAt < ReportInterval)
        {
            return;
        }

        var session = await services.Sessions.ClaimOnAsync(Id)
            ?? Streams.All.Where(stream => stream.OpenTrack is { Source.Until: null }).MaxBy(stream => stream.HeardAt)?.OpenTrack!.Session;
        if (session is not null)
        {
            await services.Grains.GetGrain<ISessionControl>(session).ReportFault(Id, error.Message);
            _reportedAt = now;
        }
    }

    /// <summary>
    /// The grain starts on whichever silo calls it first, which may have been serving a request. It belongs where its frames come in.
    /// </summary>
    private void FollowFrames(SiloAddress? from)
    {
        if (!this.IsAwayFrom(from) || !from.Equals(_fedBy.Silo))
        {
            _fedBy = (from, services.Clock.GetTimestamp());
        }
        else if (services.Clock.GetElapsedTime(_fedBy.Since) > SettlingTime)
        {
            _fedBy = default;
            this.MoveTo(from);
        }
    }

    private async Task Seal(Func<Track, bool> chosen, TrackState reason)
    {
        try
        {
            foreach (var track in (await services.Tracks.OpenOfDeviceAsync(Id)).Where(chosen))
            {
                await (await Streams.Named(track.Source.Stream)).Seal(track.Id, reason);
            }

            Streams.Account();
        }
        catch (WriteConflictException)
        {
            Streams.Forget();
            throw;
        }
    }
}
