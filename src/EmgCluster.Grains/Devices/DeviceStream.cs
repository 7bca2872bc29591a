using EmgCluster.Protocol;
using EmgCluster.Storage;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Devices;

/// <summary>One stream of a device: how far it has come, which track takes its samples, and what its sender is owed.</summary>
internal sealed class DeviceStream(string device, string name, Track? last, DeviceServices services)
{
    /// <summary>The shortest time between acknowledgements that say nothing new.</summary>
    private static readonly TimeSpan RepeatInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>How often a stream that is behind asks whether its device has been claimed.</summary>
    private static readonly TimeSpan ClaimCheckInterval = TimeSpan.FromSeconds(1);

    /// <summary>Two streams whose samples of one channel overlap by this much cannot come from one device.</summary>
    private const double RivalSeconds = 2;

    private readonly StreamGuard _guard = new(device, services);
    private StreamClock? _clock = last is null ? null : StreamClock.After(last);
    private TrackWriter? _writer;

    /// <summary>When the first sample that this activation gave the present track was taken.</summary>
    private double? _takenSince;

    /// <summary>Its samples are nobody's: another sender has the device's id, or it cannot be told when they were taken.</summary>
    private bool _isInDoubt;
    private bool _endedEmpty;
    private long _acknowledged = last is null ? 0 : last.Source.First + last.Length;
    private bool _endAcknowledged = last?.Cursor.State == TrackState.Ended;
    private bool _ackAsked;
    private bool _resendAsked;
    private DateTimeOffset _repeatAllowedAt;
    private DateTimeOffset _claimCheckedAt;

    public string Name => name;

    /// <summary>The timestamp of its latest frame.</summary>
    public long HeardAt { get; set; }

    public bool Busy => _ackAsked || _resendAsked || Writer?.HasUnstored == true;

    /// <summary>The track that takes its samples; null if that is sealed, or there is none yet.</summary>
    public Track? OpenTrack => Writer is { State: TrackState.Open } writer ? writer.Stored : null;

    public StreamIndex Next => new(Writer is null ? 0 : Writer.Stored.Source.First + Writer.Length);

    private TrackWriter? Writer => _writer ??= last is null ? null : new TrackWriter(last, _clock!, services);

    public async ValueTask Take(Frame frame, DateTimeOffset arrivedAt)
    {
        var next = Next.Value;
        switch (StreamOrder.Place(frame, next, Writer?.State == TrackState.Ended, Writer?.Stored.Format))
        {
            case Placing.Repeat:
                await _guard.CheckRepeat(frame, next);
                _ackAsked = true;
                return;
            case Placing.Early:
                if (OpenTrack is null)
                {
                    await services.Opener.RefuseIfErased(device, name);
                }

                _resendAsked = true;
                return;
        }

        _resendAsked = false;
        if (OpenTrack is { Engine.IsCurrent: false })
        {
            await Writer!.Seal(frame.Next > next ? TrackState.Superseded : TrackState.Ended);
        }

        if (frame.Next > next && (frame.SampleCount > 0 || OpenTrack is not null))
        {
            await Append(frame, await TimesOf(frame, arrivedAt));
            services.Telemetry.Gaps.Add(frame.First > next ? 1 : 0);
        }

        if (frame.End)
        {
            await End();
        }
    }

    /// <summary>Whether both streams have been bringing samples of the same channel, taken at the same time, to one session.</summary>
    public bool IsRivalOf(DeviceStream other) =>
        Math.Min(_clock?.TakenUntil ?? 0, other._clock?.TakenUntil ?? 0)
            - Math.Max(_takenSince ?? double.MaxValue, other._takenSince ?? double.MaxValue)
            > RivalSeconds
        && OpenTrack is { } own
        && other.OpenTrack is { } others
        && own.Session == others.Session
        && own.Format.Channels.Intersect(others.Format.Channels).Any();

    /// <summary>Takes the stream out of its session. Its next samples go to one of nobody's.</summary>
    public Task Disown()
    {
        _isInDoubt = true;
        return Writer!.Seal(TrackState.Cut);
    }

    public Task Refresh() => Writer?.Refresh() ?? Task.CompletedTask;

    public ValueTask Advance(bool withSamples) => Writer?.Advance(withSamples) ?? default;

    /// <summary>Seals the given track, which the database shows as open, and waits until that is on disk.</summary>
    public async Task Seal(long track, TrackState reason)
    {
        if (Writer?.Stored.Id != track)
        {
            throw new WriteConflictException();
        }

        if (Writer.State == TrackState.Open)
        {
            await Writer.Seal(reason);
        }

        await Writer.Flush();
    }

    public Task Suspend() => Writer?.Suspend() ?? Task.CompletedTask;

    public void Abandon() => Writer?.Abandon();

    /// <summary>The acknowledgement that is due, if any.</summary>
    public Ack? TakeAck()
    {
        var stored = Writer?.Stored;
        var next = stored is null ? 0 : stored.Source.First + stored.Length;
        var ended = _endedEmpty || stored?.Cursor.State == TrackState.Ended;

        // While samples wait for the disk, news is coming anyway, and a sender that went back now would repeat them in vain.
        var mayRepeat = (_ackAsked || _resendAsked) && Writer?.HasUnstored != true && services.Clock.GetUtcNow() >= _repeatAllowedAt;
        if (next == _acknowledged && ended == _endAcknowledged && !mayRepeat)
        {
            return null;
        }

        var ack = new Ack(name, next, _resendAsked && mayRepeat, ended);
        _acknowledged = next;
        _endAcknowledged = ended;
        _ackAsked = false;
        if (mayRepeat)
        {
            _resendAsked = false;
            _repeatAllowedAt = services.Clock.GetUtcNow() + RepeatInterval;
        }

        return ack;
    }

    private static FrameArrival ArrivalOf(Frame frame, DateTimeOffset arrivedAt) =>
        new(new StreamIndex(frame.First), new StreamIndex(frame.Next), frame.Rate, arrivedAt.UnixSeconds())
        {
            AgeSeconds = frame.AgeSeconds,
            AgeIsMinimum = frame.AgeIsMinimum,
            ClockSeconds = frame.ClockSeconds,
            ClockId = frame.ClockId,
            StartedAt = frame.StartedAt?.UnixSeconds(),
        };

    private async ValueTask<FrameTimes> TimesOf(Frame frame, DateTimeOffset arrivedAt)
    {
        var arrival = ArrivalOf(frame, arrivedAt);
        if (Writer is null)
        {
            _clock = await services.Opener.ClockFor(device, arrival);
            _isInDoubt = frame.AgeIsMinimum;
        }
        else
        {
            // A device that started again under the old name has passed the old stream's end, and its samples are as new as they look.
            arrival = _guard.IsReused ? arrival with { AgeSeconds = arrival.AgeSeconds ?? 0 } : arrival;
            _guard.CheckJump(frame, Next.Value, arrival.ArrivedAt - _clock!.TakenUntil);
        }

        return _clock.Observe(arrival);
    }

    /// <summary>Gives the frame's new samples to the track of whoever wore the sensor, and cuts it where that changed.</summary>
    private async ValueTask Append(Frame frame, FrameTimes times)
    {
        if (services.Opener.IsOld(times, Next))
        {
            await CutIfClaimed();
        }

        do
        {
            var from = new StreamIndex(Math.Max(frame.First, Next.Value));
            var isNew = OpenTrack is null;
            if (isNew)
            {
                if (Writer is { } previous)
                {
                    await previous.Flush();
                }

                _writer = new TrackWriter(
                    await services.Opener.Open(new TrackRequest(device, frame, times, from, _clock!.Sender, Writer?.Stored, _isInDoubt)),
                    _clock,
                    services);
                _endedEmpty = false;
                _takenSince = null;
            }

            _takenSince ??= times.At(from);
            var end = Writer!.Stored.Source.Until is { } until
                ? Math.Max(times.FirstFrom(until.UnixSeconds()).Value, from.Value + (isNew ? 1 : 0))
                : frame.Next;
            if (end > from.Value || end == frame.Next)
            {
                await Writer.Append(frame, times, new StreamIndex(Math.Min(end, frame.Next)));
            }

            if (end < frame.Next)
            {
                await Writer.Seal(TrackState.Cut);
            }
        }
        while (Next.Value < frame.Next);
    }

    /// <summary>The outage that held the samples up may also have swallowed a new session's call to join it.</summary>
    private async Task CutIfClaimed()
    {
        if (OpenTrack is { Source.Until: null } track && !_isInDoubt && services.Clock.GetUtcNow() - _claimCheckedAt > ClaimCheckInterval)
        {
            var isClaimed = await services.Opener.IsClaimedAway(track);
            _claimCheckedAt = services.Clock.GetUtcNow();
            if (isClaimed)
            {
                await Writer!.Seal(TrackState.Cut);
            }
        }
    }

    private async Task End()
    {
        if (OpenTrack is not null)
        {
            await Writer!.Seal(TrackState.Ended);
            return;
        }

        // The end of a stream needs no track of its own.
        if (Writer is { } writer)
        {
            await writer.Flush();
        }

        if (Writer?.Stored is { } before)
        {
            await services.Tracks.MarkEndedAsync(before.Id);
            _writer = new TrackWriter(before with { Cursor = before.Cursor with { State = TrackState.Ended } }, _clock!, services);
        }

        _endedEmpty = Writer is null;
        _ackAsked = true;
    }
}
