using System.Buffers;
using System.Runtime.InteropServices;
using EmgCluster.Protocol;
using EmgCluster.Protocol.Wire;

namespace EmgCluster.Gateway.Spooling;

/// <summary>
/// The frames of one stream that the cluster has not yet acknowledged. It always has a file, which remembers its position.
/// </summary>
internal sealed class SpooledStream : IDisposable
{
    private readonly Spool _spool;
    private readonly List<Segment> _segments;
    private readonly byte[] _sharedFields;

    // The record last written. A live frame is sent from here, without reading the file.
    private readonly ArrayBufferWriter<byte> _newest = new();
    private long _newestFirst = -1;

    public SpooledStream(Spool spool, SegmentHeader newestHeader, List<Segment> segments)
    {
        _spool = spool;
        _segments = segments;
        Description = newestHeader.Description;
        Origin = newestHeader.Origin;
        _sharedFields = ProtobufFrameWriter.Describe(Description);
        Next = segments[^1].Next;
        Acknowledged = newestHeader.Acknowledged;
        if (segments[^1].Records is [.., var last])
        {
            Acknowledged = last.Acknowledged;
            Ended = last.Count == SpoolRecord.EndMark;
        }

        Recount();

        // A torn last write was never in the spool, so it is no loss to report.
        segments[^1].WasCut = false;
    }

    /// <summary>A frame with no samples.</summary>
    public Frame Description { get; }

    public string Name => Description.Stream;

    /// <inheritdoc cref="SegmentHeader.Origin"/>
    public UInt128 Origin { get; }

    /// <summary>The index of the next sample to be written.</summary>
    public long Next { get; private set; }

    /// <summary>It may lie beyond <see cref="Next"/>, if a power cut took frames from the spool that had reached the cluster.</summary>
    public long Acknowledged { get; private set; }

    public bool Ended { get; private set; }

    public long Bytes { get; private set; }

    public IReadOnlyList<Segment> Segments => _segments;

    /// <summary>Whether giving up the oldest file would free any samples' space.</summary>
    public bool CanShrink => _segments.Count > 1 || _segments[0].Find(0) is not null;

    /// <param name="samples">Channel after channel.</param>
    /// <param name="age">How long ago the last of them was taken.</param>
    public void Append(ReadOnlyMemory<float> samples, TimeSpan age = default)
    {
        var frame = Description with { First = Next, Samples = samples, End = false };
        _newestFirst = -1;
        _newest.ResetWrittenCount();
        _newest.GetSpan(SpoolRecord.HeaderBytes);
        _newest.Advance(SpoolRecord.HeaderBytes);
        FrameStamp.Now.Before(age).Write(_newest);
        ProtobufFrameWriter.Write([], frame, [], _newest);
        SpoolRecord.Seal(MemoryMarshal.AsMemory(_newest.WrittenMemory).Span, Next, frame.SampleCount, Acknowledged);
        _spool.Write(this, _newest.WrittenSpan);
        _newestFirst = Next;
        Next = frame.Next;
    }

    /// <summary>Leaves a hole, for samples that the device never gave.</summary>
    public void Skip(long count) => Next += count;

    public void End()
    {
        if (!Ended)
        {
            _spool.Write(this, EndRecord());
            Ended = true;
        }
    }

    /// <summary>The first frame that has a sample at or after <paramref name="index"/>.</summary>
    public (Segment Segment, SpoolRecord Record)? Find(long index)
    {
        for (var i = 0; i < _segments.Count && index < Next; i++)
        {
            if (i + 1 < _segments.Count && _segments[i + 1].First <= index)
            {
                continue;
            }

            var found = _segments[i].Find(index);
            ReportDamage(i);
            if (found is { } record)
            {
                return (_segments[i], record);
            }
        }

        return null;
    }

    /// <summary>Writes a frame that <see cref="Find"/> gave as a Protobuf payload, with its age.</summary>
    public void CopyFrame(Segment segment, SpoolRecord record, IBufferWriter<byte> payload)
    {
        payload.Write(_sharedFields);
        var body = payload.GetSpan(record.Length)[..record.Length];
        if (record.First == _newestFirst)
        {
            _newest.WrittenSpan[SpoolRecord.HeaderBytes..].CopyTo(body);
        }
        else
        {
            segment.Read(record, body);
        }

        if (FrameStamp.Read(body) is not { } stamp)
        {
            payload.Advance(body.Length);
            return;
        }

        body[FrameStamp.Bytes..].CopyTo(body);
        payload.Advance(body.Length - FrameStamp.Bytes);
        ProtobufFrameWriter.MarkTiming(stamp.TimingAt(FrameStamp.Now), payload);
    }

    public void CopyEnd(long index, IBufferWriter<byte> payload) =>
        ProtobufFrameWriter.Write(_sharedFields, Description with { First = index }, [], payload);

    public void Acknowledge(long next)
    {
        Acknowledged = Math.Max(Acknowledged, next);
        while (_segments.Count > 1 && _segments[1].First <= Acknowledged)
        {
            DeleteOldest();
        }
    }

    /// <summary>Appends a record to the newest file. Only <see cref="Spool.Write"/> calls it, since that makes the room.</summary>
    public void Store(ReadOnlySpan<byte> record)
    {
        if (_segments[^1].Bytes + record.Length > _spool.SegmentBytes && _segments[^1].Records.Count > 0)
        {
            Roll();
        }

        _segments[^1].Append(record);
        Bytes += record.Length;
    }

    public void GiveUpOldest(LossCause cause)
    {
        var first = Math.Max(Acknowledged, _segments[0].First);
        var next = _segments[0].Next;
        ReportDamage(0);
        if (_segments.Count == 1)
        {
            Roll();
            if (Ended)
            {
                Store(EndRecord());
            }
        }

        DeleteOldest();
        Report(first, next, cause);
    }

    public void Dispose() => _segments.ForEach(segment => segment.Dispose());

    private void Recount() => Bytes = _segments.Sum(segment => segment.Bytes);

    private byte[] EndRecord()
    {
        var record = new byte[SpoolRecord.HeaderBytes];
        SpoolRecord.Seal(record, Next, SpoolRecord.EndMark, Acknowledged);
        return record;
    }

    private void Roll()
    {
        _segments.Add(_spool.CreateSegment(new SegmentHeader(Description, Origin, Next, Acknowledged)));
        Bytes += _segments[^1].Bytes;
        if (_segments.Count > 2)
        {
            _segments[^2].Dispose();
        }
    }

    private void DeleteOldest()
    {
        Bytes -= _segments[0].Bytes;
        _segments[0].Delete();
        _segments.RemoveAt(0);
    }

    private void ReportDamage(int segment)
    {
        if (_segments[segment].WasCut)
        {
            _segments[segment].WasCut = false;
            Recount();
            Report(
                Math.Max(Acknowledged, _segments[segment].Next),
                segment + 1 < _segments.Count ? _segments[segment + 1].First : Next,
                LossCause.Damage);
        }
    }

    private void Report(long first, long next, LossCause cause)
    {
        if (next > first)
        {
            _spool.Report(new Loss(Name, Description.Rate, first, next, cause));
        }
    }
}
