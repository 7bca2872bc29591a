using System.Buffers;
using EmgCluster.Gateway.Brokers;
using EmgCluster.Gateway.Sending;
using EmgCluster.Gateway.Spooling;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway;

/// <summary>
/// One device's spool and connection. It has no thread or timer of its own: whoever gives it a frame, an ack or a tick
/// also does the sending that this allows. Thread-safe. After a failure, each call that writes throws its cause.
/// </summary>
internal sealed class GatewayDevice : IBrokerListener, IAsyncDisposable
{
    private readonly Lock _gate = new();
    private readonly GatewayObserver _observer;
    private readonly Spool _spool;
    private readonly Outbox _outbox;
    private readonly FlushSchedule _flushes = new();
    private readonly BrokerLink _link;
    private readonly Task _linking;
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource<Exception> _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TaskCompletionSource? _drained;
    private Line? _line;
    private Action<byte[]>? _hearEvent;

    /// <param name="origin">Streams from this source are carried on. Any other that an earlier run left is ended and sent.</param>
    public GatewayDevice(string id, string? token, UInt128 origin, string spoolFolder, GatewayOptions options)
    {
        Id = id;
        Origin = origin;
        _observer = options.Observer;
        _spool = new Spool(spoolFolder, id, options.SpoolLimitBytes, _observer);
        try
        {
            _outbox = new Outbox(_spool, Notice, origin);
        }
        catch
        {
            // A later try must find the spool unlocked.
            _spool.Dispose();
            throw;
        }

        Unfinished = [.. _outbox.Live];
        _link = new BrokerLink(id, token, options, this);
        _linking = Task.Run(() => _link.RunAsync(_stop.Token));
    }

    public string Id { get; }

    public UInt128 Origin { get; }

    /// <summary>The streams of <see cref="Origin"/> that an earlier run left.</summary>
    public IReadOnlyList<SpooledStream> Unfinished { get; }

    /// <summary>Completes, with the cause, when the device can send no more.</summary>
    public Task<Exception> Failure => _failure.Task;

    public bool IsConnected => _line is { Connection.IsClosed: false };

    /// <summary>The signal that is not acknowledged, and the size of the spool.</summary>
    public (double Seconds, long Bytes) Backlog
    {
        get
        {
            lock (_gate)
            {
                return (_outbox.BacklogSeconds, _spool.Bytes);
            }
        }
    }

    public SpooledStream Open(Frame description) => Change(description, (device, each) => device._outbox.Open(each, device.Origin));

    /// <summary>Spools one frame and sends it. False if the cluster already has the whole stream.</summary>
    /// <param name="samples">Channel after channel.</param>
    /// <param name="age">How long ago the last of them was taken.</param>
    public bool Write(SpooledStream stream, ReadOnlyMemory<float> samples, TimeSpan age = default) =>
        Change((stream, samples, age), static (device, frame) =>
        {
            var held = device._outbox.Holds(frame.stream);
            if (held)
            {
                frame.stream.Append(frame.samples, frame.age);
            }

            return held;
        });

    /// <summary>Spools a marker at one of a stream's samples, and sends it.</summary>
    /// <param name="label">It is cut to the length that the cluster takes, and loses its control characters.</param>
    public void Mark(SpooledStream stream, long index, string label)
    {
        var text = string.Concat(label.Select(character => char.IsControl(character) ? ' ' : character)).Trim();
        if (text.Length > Marker.MaxLabelLength)
        {
            text = text[..(char.IsLowSurrogate(text[Marker.MaxLabelLength]) ? Marker.MaxLabelLength - 1 : Marker.MaxLabelLength)];
        }

        if (text.Length > 0)
        {
            Change(() => _outbox.Markers.Add(new Marker(text) { Id = Guid.NewGuid().ToString("N"), Stream = stream.Name, Index = index }));
        }
    }

    /// <summary>Hands on the JSON of each event of the device's sessions, through whichever broker is in use.</summary>
    /// <param name="hear">It must not throw.</param>
    public void FollowEvents(Action<byte[]> hear) => Change(() =>
    {
        _hearEvent = hear;
        SubscribeToEvents();
    });

    /// <summary>Leaves a gap of this many samples.</summary>
    public void Skip(SpooledStream stream, long count) => Change(() => stream.Skip(count));

    public void End(SpooledStream stream) => Change(() =>
    {
        if (_outbox.Holds(stream))
        {
            _outbox.End(stream);
        }
    });

    /// <summary>Whether a source that can wait should write: the spool has room, and the stream is not too far ahead of its ack.</summary>
    /// <param name="lead">How many samples ahead is too far.</param>
    public bool Wants(SpooledStream stream, int bytes, long lead)
    {
        lock (_gate)
        {
            var ahead = stream.Next - stream.Acknowledged;
            return Failure.IsCompleted
                || !_outbox.Holds(stream)
                || (ahead < lead && (_spool.HasRoom(bytes) || (ahead <= 0 && _outbox.IsOnlyLive)));
        }
    }

    /// <summary>Waits until every stream has ended and is acknowledged.</summary>
    /// <exception cref="GatewayException">The device failed.</exception>
    public async Task DrainAsync(CancellationToken cancellation)
    {
        Task drained;
        lock (_gate)
        {
            if (_outbox.IsEmpty && !Failure.IsCompleted)
            {
                return;
            }

            _drained ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            drained = _drained.Task;
        }

        if (await Task.WhenAny(drained, Failure).WaitAsync(cancellation) != drained)
        {
            throw await Failure;
        }
    }

    /// <summary>Call a few times a second.</summary>
    public void Tick(TimeSpan now)
    {
        Send();
        bool acksAreOwed;
        lock (_gate)
        {
            acksAreOwed = _outbox.IsWaiting;
        }

        _link.Watch(now, acksAreOwed);
    }

    /// <summary>Call once in each <see cref="FlushSchedule.Round"/>. It waits for the disk, and holds up nothing else meanwhile.</summary>
    public void Flush()
    {
        List<string> paths = [];
        Guard(() => paths = _flushes.Due(_spool));
        try
        {
            paths.ForEach(Segment.Flush);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Notice($"The spool could not be forced to disk, so a power cut may lose samples: {failure.Message}");
        }
    }

    public void Notice(string message) => _observer.Notice(Id, message);

    public void Fail(Exception cause) => _failure.TrySetResult(cause is IOException or UnauthorizedAccessException
        ? new GatewayException($"The spool failed: {cause.Message.TrimEnd('.')}. Check its disk, or give another --spool.", cause)
        : cause);

    void IBrokerListener.Connected(BrokerConnection connection) => Guard(() =>
    {
        _line = new Line(connection);
        _outbox.GoBack();
        SubscribeToEvents();
    });

    void IBrokerListener.Acknowledged(Ack ack)
    {
        _observer.Acknowledged(Id, ack);
        Guard(() => _outbox.Acknowledge(ack, Clock.Now));
    }

    void IBrokerListener.Acknowledged(MarkerAck ack) => Guard(() => _outbox.Markers.Acknowledge(ack));

    void IBrokerListener.Refused(FrameError error) => Guard(() => _outbox.Refuse(error));

    /// <summary>Stops at once. What is not acknowledged stays in the spool.</summary>
    public async ValueTask DisposeAsync()
    {
        lock (_gate)
        {
            Fail(new OperationCanceledException());
        }

        await _stop.CancelAsync();
        await _linking;
        _stop.Dispose();
        _spool.Dispose();
    }

    private void Change(Action change) => Change(change, static (_, action) =>
    {
        action();
        return true;
    });

    private TResult Change<TState, TResult>(TState state, Func<GatewayDevice, TState, TResult> change) =>
        TryChange(state, change, out var result) ? result : throw Failure.Result;

    private void Guard(Action change) => TryChange(change, static (_, action) =>
    {
        action();
        return true;
    }, out _);

    /// <summary>Makes a change under the lock, then sends what it allows. False if the device has failed, before or by this.</summary>
    private bool TryChange<TState, TResult>(TState state, Func<GatewayDevice, TState, TResult> change, out TResult result)
    {
        result = default!;
        lock (_gate)
        {
            try
            {
                if (Failure.IsCompleted)
                {
                    return false;
                }

                result = change(this, state);
            }
            catch (Exception failure)
            {
                Fail(failure);
                return false;
            }

            if (_outbox.IsEmpty)
            {
                _drained?.SetResult();
                _drained = null;
            }
        }

        Send();
        return true;
    }

    private void Send()
    {
        if (_line is { } line && Take(line, continuing: false))
        {
            _ = SendAsync(line);
        }
    }

    /// <summary>Sends all that may be sent. It runs on the caller's thread until the socket is full.</summary>
    private async Task SendAsync(Line line)
    {
        do
        {
            await line.Connection.SendAsync(line.Payload.WrittenMemory, line.HoldsMarker);
        }
        while (Take(line, continuing: true));
    }

    private void SubscribeToEvents()
    {
        if (_hearEvent is { } hear && _line is { } line)
        {
            _ = Task.Run(() => line.Connection.FollowEventsAsync(hear));
        }
    }

    private bool Take(Line line, bool continuing)
    {
        lock (_gate)
        {
            if (line.IsSending && !continuing)
            {
                return false;
            }

            try
            {
                line.Payload.ResetWrittenCount();
                var now = Clock.Now;
                var isOpen = line == _line && !line.Connection.IsClosed && !Failure.IsCompleted;
                line.HoldsMarker = isOpen && _outbox.Markers.TryTake(now, line.Payload);
                line.IsSending = line.HoldsMarker || (isOpen && _outbox.TryTake(now, line.Payload));
                return line.IsSending;
            }
            catch (Exception failure)
            {
                Fail(failure);
                return false;
            }
        }
    }

    /// <summary>A connection with its own buffer, so that a send stuck on a frozen broker does not hold up the next broker.</summary>
    private sealed class Line(BrokerConnection connection)
    {
        public BrokerConnection Connection => connection;

        public ArrayBufferWriter<byte> Payload { get; } = new();

        public bool HoldsMarker { get; set; }

        public bool IsSending { get; set; }
    }
}
