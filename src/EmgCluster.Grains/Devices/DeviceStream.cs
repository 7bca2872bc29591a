using EmgCluster.Protocol;
using EmgCluster.Storage;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Devices;

/// <summary>One stream of a device: how far it has come, which track takes its samples, and what its sender is owed.</summary>
internal sealed class DeviceStream(string device, string name, Track? last, DeviceServices services)
{
    /// <summary>The shortest time between acknowledgements that say nothing new.</summary>
    private static readonly TimeSpan RepeatInterval = TimeSpan.FromMilliseconds(200);

    private TrackWriter? _writer = last is null ? null : new TrackWriter(last, services);
    private bool _endedEmpty;
    private long _acknowledged = last is null ? 0 : last.Source.First + last.Length;
    private bool _endAcknowledged = last?.Cursor.State == TrackState.Ended;
    private bool _ackAsked, _resendAsked;
    private DateTimeOffset _repeatAllowedAt;

    public string Name => name;

    public bool Busy => _ackAsked || _resendAsked || _writer?.HasUnstored == true;

    private long Next => _writer is null ? 0 : _writer.Stored.Source.First + _writer.Length;

    public async ValueTask Take(Frame frame)
    {
        switch (StreamOrder.Place(frame, Next, _writer?.State == TrackState.Ended, _writer?.Stored.Format))
        {
            case Placing.Repeat:
                _ackAsked = true;
                return;
            case Placing.Early:
                await (_writer?.State == TrackState.Open ? Task.CompletedTask : services.Opener.RefuseIfErased(device, name));
                _resendAsked = true;
                return;
        }

        _resendAsked = false;
        var skipsAhead = frame.First > Next;
        if (_writer?.State != TrackState.Open && !await OpenTrack(frame))
        {
            return;
        }

        await _writer!.Append(frame);
        if (skipsAhead)
        {
            services.Telemetry.Gaps.Add(1);
        }

        if (frame.End)
        {
            await _writer.Seal(TrackState.Ended);
        }
    }

    public ValueTask Advance(bool withSamples) => _writer?.Advance(withSamples) ?? default;

    /// <summary>Seals the given track, which the database shows as open, and waits until that is on disk.</summary>
    public async Task Seal(long track, TrackState reason)
    {
        if (_writer?.Stored.Id != track)
        {
            throw new WriteConflictException();
        }

        if (_writer.State == TrackState.Open)
        {
            await _writer.Seal(reason);
        }

        await _writer.Flush();
    }

    public Task Suspend() => _writer?.Suspend() ?? Task.CompletedTask;

    public void Abandon() => _writer?.Abandon();

    /// <summary>The acknowledgement that is due, if any.</summary>
    public Ack? TakeAck()
    {
        var stored = _writer?.Stored;
        var next = stored is null ? 0 : stored.Source.First + stored.Length;
        var ended = _endedEmpty || stored?.Cursor.State == TrackState.Ended;

        // While samples wait for the disk, news is coming anyway, and a sender that went back now would repeat them in vain.
        var mayRepeat = (_ackAsked || _resendAsked) && _writer?.HasUnstored != true && services.Clock.GetUtcNow() >= _repeatAllowedAt;
        if (next == _acknowledged && ended == _endAcknowledged && !mayRepeat)
        {
            return null;
        }

        var ack = new Ack(name, next, _resendAsked && mayRepeat, ended);
        (_acknowledged, _endAcknowledged, _ackAsked) = (next, ended, false);
        if (mayRepeat)
        {
            (_resendAsked, _repeatAllowedAt) = (false, services.Clock.GetUtcNow() + RepeatInterval);
        }

        return ack;
    }

    /// <summary>False if the frame holds only the stream's end, which needs no track.</summary>
    private async Task<bool> OpenTrack(Frame frame)
    {
        await (_writer?.Flush() ?? Task.CompletedTask);
        var before = _writer?.Stored;
        if (frame.Next > Next)
        {
            _endedEmpty = false;
            _writer = new TrackWriter(await services.Opener.Open(device, frame, before), services);
            return true;
        }

        if (before is not null)
        {
            await services.Tracks.MarkEndedAsync(before.Id);
            _writer = new TrackWriter(before with { Cursor = before.Cursor with { State = TrackState.Ended } }, services);
        }

        (_endedEmpty, _ackAsked) = (before is null, true);
        return false;
    }
}
