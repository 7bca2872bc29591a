using System.Buffers;
using EmgCluster.Gateway.Spooling;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Sending;

/// <summary>
/// Shares a device's connection among the streams of its spool. Those of this run take turns and go first. Those that earlier runs left
/// follow one at a time, so a live frame never waits behind more than one window of backlog. Not thread-safe.
/// </summary>
internal sealed class Outbox
{
    private readonly Spool _spool;
    private readonly Action<string> _notice;
    private readonly List<StreamSender> _live = [];
    private readonly List<StreamSender> _backlog = [];
    private int _turn;

    /// <param name="origin">Streams from this source stay open to be carried on. Any other that is still open is ended.</param>
    public Outbox(Spool spool, Action<string> notice, UInt128 origin = default)
    {
        _spool = spool;
        _notice = notice;
        Markers = new MarkerSender(spool.Markers, SenderOf);
        foreach (var stream in spool.Streams.ToList())
        {
            var carriesOn = origin != default && stream.Origin == origin;
            if (carriesOn)
            {
                _live.Add(new StreamSender(stream));
            }
            else
            {
                _backlog.Add(new StreamSender(stream));
                End(stream);
            }
        }
    }

    public MarkerSender Markers { get; }

    public bool IsEmpty => _live.Count + _backlog.Count == 0 && Markers.IsEmpty;

    /// <summary>How much signal is not acknowledged. This run's streams overlap in time, and those of earlier runs do not.</summary>
    public double BacklogSeconds => _live.Select(UnacknowledgedSeconds).DefaultIfEmpty().Max() + _backlog.Sum(UnacknowledgedSeconds);

    public bool IsOnlyLive => _backlog.Count == 0;

    public bool IsWaiting => _live.Exists(sender => sender.IsWaiting) || _backlog.Exists(sender => sender.IsWaiting);

    public IEnumerable<SpooledStream> Live => _live.Select(sender => sender.Stream);

    public SpooledStream Open(Frame description, UInt128 origin = default)
    {
        _live.Add(new StreamSender(_spool.Add(description, origin)));
        return _live[^1].Stream;
    }

    /// <summary>False once the cluster has the stream's end, or has refused the stream.</summary>
    public bool Holds(SpooledStream stream) => SenderOf(stream.Name) is not null;

    public void End(SpooledStream stream)
    {
        if (stream.Next == 0 && stream.Acknowledged == 0)
        {
            // With no sample it would only make an empty session.
            Forget(stream);
            Markers.Forget(stream.Name);
            _spool.Remove(stream);
        }
        else
        {
            stream.End();
        }
    }

    /// <summary>Writes the next frame, if one may be sent now.</summary>
    public bool TryTake(TimeSpan now, IBufferWriter<byte> payload)
    {
        for (var tried = 0; tried < _live.Count; tried++)
        {
            _turn = (_turn + 1) % _live.Count;
            if (TryTake(_live[_turn], now, payload))
            {
                return true;
            }
        }

        return _backlog.Count > 0 && TryTake(_backlog[0], now, payload);
    }

    /// <summary>For a new connection: counts all that is in flight as lost.</summary>
    public void GoBack()
    {
        _live.ForEach(sender => sender.GoBack());
        _backlog.ForEach(sender => sender.GoBack());
        Markers.GoBack();
    }

    public void Acknowledge(Ack ack, TimeSpan now)
    {
        if (SenderOf(ack.Stream) is not { } sender)
        {
            return;
        }

        var knewItForgot = sender.ClusterForgot;
        sender.Acknowledge(ack, now);
        if (ack.Ended)
        {
            Forget(sender.Stream);
            _spool.Remove(sender.Stream);
        }
        else if (sender.ClusterForgot && !knewItForgot)
        {
            _notice(
                $"The cluster lacks samples {ack.Next} to {sender.Stream.Acknowledged - 1} of stream {ack.Stream}, "
                + "which were acknowledged before and become a gap. Was its data replaced?");
        }
    }

    /// <exception cref="GatewayException">The device cannot go on.</exception>
    public void Refuse(FrameError error)
    {
        var sender = error.Stream is null ? null : SenderOf(error.Stream);
        if (error.Stream is not null && sender is null)
        {
            return;
        }

        var reason = $"({error.Reason}): {error.Message}";
        if (!error.Fatal)
        {
            _notice($"The cluster refused a {(error.Reason == FrameReasons.BadMarker ? "marker" : "frame")} {reason}");
            return;
        }

        if (sender is null)
        {
            throw new GatewayException($"The cluster refused this device {reason}");
        }

        var wasLive = _live.Contains(sender);
        Forget(sender.Stream);
        Markers.Forget(sender.Stream.Name);
        var message = $"The cluster refused stream {error.Stream} {reason} Its spool files are now in {_spool.SetAside(sender.Stream)}.";
        if (wasLive)
        {
            throw new GatewayException(message);
        }

        _notice(message);
    }

    private static double UnacknowledgedSeconds(StreamSender sender) =>
        Math.Max(0, sender.Stream.Next - sender.Stream.Acknowledged) / sender.Stream.Description.Rate;

    private bool TryTake(StreamSender sender, TimeSpan now, IBufferWriter<byte> payload) =>
        sender.TryTake(now, payload, mayEnd: !(sender.Stream.Ended && Markers.HoldsBackEnd(sender.Stream.Name)));

    private StreamSender? SenderOf(string name)
    {
        foreach (var sender in _live)
        {
            if (sender.Stream.Name == name)
            {
                return sender;
            }
        }

        return _backlog.Count == 0 ? null : _backlog.FirstOrDefault(sender => sender.Stream.Name == name);
    }

    private void Forget(SpooledStream stream)
    {
        _live.RemoveAll(sender => sender.Stream == stream);
        _backlog.RemoveAll(sender => sender.Stream == stream);
    }
}
