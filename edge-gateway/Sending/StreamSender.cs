using System.Buffers;
using EmgCluster.Gateway.Spooling;
using EmgCluster.Protocol;
using EmgCluster.Protocol.Wire;

namespace EmgCluster.Gateway.Sending;

/// <summary>Decides which frame of a stream goes next: go-back-N over sample indices. It knows no network, and is told the time.</summary>
internal sealed class StreamSender(SpooledStream stream)
{
    /// <summary>The window spans several acks, which come after 64 KB or a quarter of a second.</summary>
    private const int UsualWindowBytes = 192 << 10;
    private const double ShortestWindowSeconds = 2;

    /// <summary>These keep the window within a broker's queue of 1,000 messages.</summary>
    private const double LongestWindowSeconds = 20;
    private const int LargestWindowBytes = 4 << 20;

    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ShortestHoldOff = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestHoldOff = TimeSpan.FromSeconds(2);

    private long _sent = stream.Acknowledged;
    private long _lastFirst;
    private bool _endSent;
    private TimeSpan _waitingSince;
    private TimeSpan _holdOff = ShortestHoldOff;
    private TimeSpan _goBackAfter;
    private int _requestsForAcknowledged;

    public SpooledStream Stream => stream;

    /// <summary>The most samples of each channel that are in flight.</summary>
    public long Window { get; } = WindowOf(stream.Description);

    /// <summary>The samples before this are acknowledged or in flight.</summary>
    public long Sent => Math.Max(_sent, stream.Acknowledged);

    /// <summary>Something was sent and is not yet acknowledged.</summary>
    public bool IsWaiting => _endSent || _sent > stream.Acknowledged;

    /// <summary>
    /// The cluster keeps asking for samples that it once acknowledged: it was restored from a backup, or is another cluster.
    /// </summary>
    public bool ClusterForgot => _requestsForAcknowledged > 1;

    /// <summary>Writes the next frame, if one may be sent now.</summary>
    /// <param name="mayEnd">False keeps the stream's end back.</param>
    public bool TryTake(TimeSpan now, IBufferWriter<byte> payload, bool mayEnd = true)
    {
        _sent = Math.Max(_sent, stream.Acknowledged);
        if (!IsWaiting)
        {
            _waitingSince = now;
        }
        else if (now - _waitingSince >= ProbeInterval)
        {
            // Only the newest frame is repeated. It draws an ack or a request to go back, and adds little to a cluster that is merely slow.
            if (!_endSent)
            {
                _sent = Math.Max(_lastFirst, stream.Acknowledged);
            }

            _endSent = false;
            _waitingSince = now;
        }

        return stream.Find(_sent) is var (segment, record) ? TryTakeFrame(segment, record, payload) : mayEnd && TryTakeEnd(payload);
    }

    public void Acknowledge(Ack ack, TimeSpan now)
    {
        if (ack.Next > stream.Acknowledged)
        {
            stream.Acknowledge(ack.Next);
            _waitingSince = now;
            _holdOff = ShortestHoldOff;
            _requestsForAcknowledged = 0;
        }

        // Each frame in flight behind a hole draws a request of its own. Obeying them all would send the window many times over.
        if (ack.Resend && now >= _goBackAfter)
        {
            if (ack.Next < stream.Acknowledged)
            {
                _requestsForAcknowledged++;
            }

            _goBackAfter = now + _holdOff;
            _holdOff = _holdOff < LongestHoldOff ? _holdOff * 2 : _holdOff;
            GoBack();
        }
    }

    /// <summary>Counts all that is in flight as lost.</summary>
    public void GoBack()
    {
        _sent = stream.Acknowledged;
        _endSent = false;
    }

    private static long WindowOf(Frame description)
    {
        var bytesPerSample = description.Channels.Count * sizeof(float);
        var seconds = Math.Clamp(UsualWindowBytes / (bytesPerSample * description.Rate), ShortestWindowSeconds, LongestWindowSeconds);
        return Math.Min((long)(seconds * description.Rate), LargestWindowBytes / bytesPerSample);
    }

    private bool TryTakeFrame(Segment segment, SpoolRecord record, IBufferWriter<byte> payload)
    {
        var oldest = stream.Find(stream.Acknowledged)!.Value.Record;
        var isOldest = oldest.First == record.First;
        if (!isOldest && (record.First > _sent || record.Next - oldest.First > Window))
        {
            return false;
        }

        stream.CopyFrame(segment, record, payload);
        MarkResends(record.First, isOldest, payload);
        _lastFirst = record.First;
        _sent = record.Next;
        return true;
    }

    private bool TryTakeEnd(IBufferWriter<byte> payload)
    {
        if (!stream.Ended || _endSent)
        {
            return false;
        }

        var end = Math.Max(stream.Next, stream.Acknowledged);
        var isOldest = stream.Find(stream.Acknowledged) is null;
        if (!isOldest && end > _sent)
        {
            return false;
        }

        stream.CopyEnd(end, payload);
        MarkResends(end, isOldest, payload);
        _endSent = true;
        return true;
    }

    // A frame that is not marked "resends" makes a gap of whatever the cluster lacks before it. So the frame after a hole waits until
    // it is the oldest in the spool: however the network then reorders it, the gap cannot swallow a sample that could still be sent.
    private void MarkResends(long first, bool isOldest, IBufferWriter<byte> payload)
    {
        if (!(isOldest && (first > stream.Acknowledged || ClusterForgot)))
        {
            ProtobufFrameWriter.MarkResends(payload);
        }
    }
}
