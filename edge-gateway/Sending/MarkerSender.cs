using System.Buffers;
using EmgCluster.Gateway.Spooling;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Sending;

/// <summary>
/// Sends each marker behind the frame with its sample, and again until it is acknowledged. It knows no network, and is told the time.
/// </summary>
/// <param name="senderOf">Gives null for a stream that the cluster has in full.</param>
internal sealed class MarkerSender(MarkerFile file, Func<string, StreamSender?> senderOf)
{
    /// <summary>Well within a broker's queue, beside a window of frames.</summary>
    private const int MostInFlight = 64;

    /// <summary>A cluster that has a marker's sample and has ignored the marker this often may not know markers at all.</summary>
    private const int MostTriesBeforeEnd = 5;

    private static readonly TimeSpan RepeatInterval = TimeSpan.FromSeconds(1);

    private readonly List<Pending> _pending = file.Read().ConvertAll(marker => new Pending(marker));

    public bool IsEmpty => _pending.Count == 0;

    public void Add(Marker marker)
    {
        file.Append(marker);
        _pending.Add(new Pending(marker));
    }

    /// <summary>Whether a stream's end should wait, since it may close the session that these markers belong in.</summary>
    public bool HoldsBackEnd(string stream) =>
        !IsEmpty && _pending.Exists(each => each.Marker.Stream == stream && each.Tries < MostTriesBeforeEnd);

    /// <summary>Writes the next marker, if one may be sent now.</summary>
    public bool TryTake(TimeSpan now, IBufferWriter<byte> payload)
    {
        var inFlight = 0;
        foreach (var pending in _pending)
        {
            if (now < pending.RepeatAt)
            {
                if (++inFlight == MostInFlight)
                {
                    return false;
                }

                continue;
            }

            var sender = senderOf(pending.Marker.Stream!);
            var index = Math.Min(pending.Marker.Index.GetValueOrDefault(), (sender?.Stream.Next ?? 0) - 1);
            if (sender is null || index < sender.Sent)
            {
                pending.RepeatAt = now + RepeatInterval;
                if (sender is null || index < sender.Stream.Acknowledged)
                {
                    pending.Tries++;
                }

                payload.Write(pending.Marker.ToJson());
                return true;
            }
        }

        return false;
    }

    /// <summary>For a new connection: counts all that is in flight as lost.</summary>
    public void GoBack() => _pending.ForEach(pending => pending.RepeatAt = TimeSpan.Zero);

    public void Acknowledge(MarkerAck ack) => Remove(marker => marker.Id == ack.Id);

    /// <summary>Gives up the markers of a stream that the cluster will never have.</summary>
    public void Forget(string stream) => Remove(marker => marker.Stream == stream);

    private void Remove(Predicate<Marker> match)
    {
        if (_pending.RemoveAll(pending => match(pending.Marker)) > 0 && IsEmpty)
        {
            file.Delete();
        }
    }

    private sealed class Pending(Marker marker)
    {
        public Marker Marker => marker;

        public TimeSpan RepeatAt { get; set; }

        /// <summary>How often it was sent after its sample was acknowledged.</summary>
        public int Tries { get; set; }
    }
}
