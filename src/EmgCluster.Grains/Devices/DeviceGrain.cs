using System.Buffers;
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

    /// <summary>Beyond this many, the stream that has been quiet longest leaves memory.</summary>
    private const int MostStreams = 16;

    private static readonly TimeSpan PartingTime = TimeSpan.FromSeconds(1);

    private readonly FrameDecoder _decoder = new(ArrayPool<float>.Shared);
    private readonly List<DeviceStream> _streams = [];
    private DateTimeOffset _watchedUntil;

    private string Id => this.GetPrimaryKeyString();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        local.Add(Id);
        return Task.CompletedTask;
    }

    /// <summary>Stores what it can, for senders that do not resend, and checkpoints its channels.</summary>
    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await Task.WhenAll(_streams.Select(stream => stream.Suspend())).WaitAsync(PartingTime, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        local.Remove(Id);
        Forget();
    }

    public async Task<DeviceReply> Accept(Payload[] payloads)
    {
        try
        {
            var refused = await Take(payloads);
            var (acks, busy) = (Array.Empty<byte[]>(), false);
            foreach (var stream in _streams)
            {
                await stream.Advance(withSamples: services.Clock.GetUtcNow() < _watchedUntil);
                acks = stream.TakeAck() is { } ack ? [.. acks, ack.ToJson()] : acks;
                busy |= stream.Busy;
            }

            return new DeviceReply(acks, refused, busy);
        }
        catch (WriteConflictException)
        {
            Forget();
            throw;
        }
    }

    public Task Leave(string session, TrackState reason) => Seal(track => track.Session == session, reason);

    public Task Join(string session) => Seal(track => track.Session != session, TrackState.Cut);

    public Task Watch()
    {
        _watchedUntil = services.Clock.GetUtcNow().AddSeconds(WatchSeconds);
        return Task.CompletedTask;
    }

    public async Task Suspend()
    {
        await Task.WhenAll(_streams.Select(stream => stream.Suspend()));
        DeactivateOnIdle();
    }

    private async ValueTask<RefusedFrame[]> Take(Payload[] payloads)
    {
        List<RefusedFrame>? refused = null;
        foreach (var payload in payloads)
        {
            Frame? frame = null;
            try
            {
                frame = _decoder.Decode(payload.Bytes.Span, payload.Format);
                await (await Stream(frame.Stream)).Take(frame);
            }
            catch (FrameException bad)
            {
                (refused ??= []).Add(RefusedFrame.Of(bad.ToError()));
            }
            catch (StreamException misfit)
            {
                (refused ??= []).Add(RefusedFrame.Of(misfit.Error));
            }
            finally
            {
                if (frame is not null)
                {
                    _decoder.Release(frame);
                }
            }
        }

        return refused?.ToArray() ?? [];
    }

    /// <summary>Finds or loads a stream, and moves it to the end of the list.</summary>
    private async ValueTask<DeviceStream> Stream(string name)
    {
        if (_streams.Count > 0 && _streams[^1].Name == name)
        {
            return _streams[^1];
        }

        var stream = _streams.Find(known => known.Name == name) ?? new DeviceStream(Id, name, await services.Tracks.LastOfStreamAsync(Id, name), services);
        if (!_streams.Remove(stream) && _streams.Count == MostStreams)
        {
            await _streams[0].Suspend();
            _streams.RemoveAt(0);
        }

        _streams.Add(stream);
        return stream;
    }

    private async Task Seal(Func<Track, bool> chosen, TrackState reason)
    {
        try
        {
            foreach (var track in (await services.Tracks.OpenOfDeviceAsync(Id)).Where(chosen))
            {
                await (await Stream(track.Source.Stream)).Seal(track.Id, reason);
            }
        }
        catch (WriteConflictException)
        {
            Forget();
            throw;
        }
    }

    private void Forget()
    {
        _streams.ForEach(stream => stream.Abandon());
        _streams.Clear();
    }
}
