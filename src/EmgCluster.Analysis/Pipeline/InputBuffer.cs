using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Pipeline;

/// <summary>Takes blocks of any size, and hands out each hop once its look-ahead has arrived.</summary>
internal sealed class InputBuffer
{
    private readonly HopClock _clock;
    private readonly int _lookAhead;
    private readonly float[] _samples;

    // The pending samples lie from _first up to _last; the one before them is kept too.
    private int _first = 1;
    private int _last = 1;
    private long _hop;
    private long _start;
    private int _length;

    public InputBuffer(HopClock clock)
    {
        _clock = clock;
        _lookAhead = LookAhead(clock);
        _samples = new float[1 + (HopRun.MostHops * clock.HopCapacity) + _lookAhead + Hop.Overrun];
        Seek(0);
    }

    public long Position => _start + Pending;

    public int Pending => _last - _first;

    public bool HasHop => Pending >= _length + _lookAhead;

    /// <summary>The pending samples, as <see cref="RawHop.Padded"/> lays them out.</summary>
    public ReadOnlySpan<float> Padded => _samples.AsSpan(_first - 1);

    /// <summary>10 ms, and at least three samples.</summary>
    public static int LookAhead(HopClock clock) => Math.Max(clock.LongestHop, 3);

    /// <summary>
    /// Copies in samples until <paramref name="hops"/> hops are ready, and returns how many. No hop may be ready yet.
    /// </summary>
    public int Add(ReadOnlySpan<float> samples, int hops)
    {
        // Starting at the front each time keeps a stream of short frames within a few cache lines.
        var pending = Pending;
        _samples.AsSpan(_first - 1, pending + 1).CopyTo(_samples);
        var count = Math.Min(samples.Length, (int)(_clock.StartOf(_hop + hops) - _start) + _lookAhead - pending);
        samples[..count].CopyTo(_samples.AsSpan(1 + pending));
        _first = 1;
        _last = 1 + pending + count;
        return count;
    }

    /// <summary>Notes where the hops that are ready lie, as far as there is room, and returns those.</summary>
    public Span<HopSummary> Peek(Span<HopSummary> room)
    {
        var latestEnd = Position - _lookAhead;
        var start = _start;
        var end = _start + _length;
        var count = 0;
        while (count < room.Length && end <= latestEnd)
        {
            room[count] = new HopSummary { Index = _hop + count, Start = start, End = end };
            start = end;
            end = _clock.StartOf(_hop + ++count + 1);
        }

        return room[..count];
    }

    /// <summary>Moves past hops that <see cref="Peek"/> gave. Their samples stay where they are until the next <see cref="Add"/>.</summary>
    public void PassUpTo(in HopSummary last) => PassUpTo(last.Index, last.End);

    /// <summary>The next hop. Unless <see cref="HasHop"/>, it lacks some look-ahead or some samples of its own.</summary>
    public RawHop Take()
    {
        var length = Math.Min(_length, Pending);
        var hop = new RawHop(_hop, _start, Padded, length, Math.Min(_lookAhead, Pending - length));
        PassUpTo(_hop, _start + length);
        return hop;
    }

    /// <summary>
    /// Goes straight to where <paramref name="count"/> more lost samples would lead. Returns the end of the last hop passed.
    /// </summary>
    public long PassLost(long count)
    {
        var position = Position + count;
        Seek(Math.Max(_hop, _clock.HopOf(position - _lookAhead)));
        (_first, _last) = (1, 1 + (int)(position - _start));
        _samples.AsSpan(0, _last).Fill(float.NaN);
        return _start;
    }

    public void Prefetch(int samples) => CacheLines.Prefetch(_samples[0], Pending + samples);

    public void Save(StateWriter writer)
    {
        writer.Write(_hop);
        writer.Write(_start);
        writer.Write(Pending);
        writer.WriteSpan<float>(_samples.AsSpan(_first - 1, Pending + 1));
    }

    public void Restore(StateReader reader)
    {
        Seek(reader.Read<long>());
        _start = reader.Read<long>();
        (_first, _last) = (1, 1 + reader.ReadCount(_clock.HopCapacity + _lookAhead));
        reader.ReadSpan(_samples.AsSpan(0, _last));
    }

    private void PassUpTo(long lastHop, long end)
    {
        _first += (int)(end - _start);
        _start = end;
        _hop = lastHop + 1;
        _length = (int)(_clock.StartOf(_hop + 1) - end);
    }

    private void Seek(long hop)
    {
        (_hop, _start) = (hop, _clock.StartOf(hop));
        _length = (int)(_clock.StartOf(hop + 1) - _start);
    }
}
