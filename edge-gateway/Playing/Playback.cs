using EmgCluster.Gateway.Spooling;

namespace EmgCluster.Gateway.Playing;

/// <summary>
/// A feed on its way into a stream. Each frame is written when its last sample would have been taken, whether or not the cluster keeps up.
/// </summary>
internal sealed class Playback
{
    /// <summary>A frame sent faster than real time holds up to this many live frames, and up to <see cref="FastFrameBytes"/>.</summary>
    private const int MostJoinedFrames = 25;
    private const int FastFrameBytes = 16 << 10;

    /// <summary>How far a stream at full speed may run ahead of its ack.</summary>
    private const int FullSpeedLeadBytes = 8 << 20;
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(20);

    private readonly GatewayDevice _device;
    private readonly SampleFeed _feed;
    private readonly PlaybackOptions _options;
    private readonly SpooledStream _stream;
    private readonly float[] _rows;
    private readonly TimeSpan _start;
    private readonly TaskCompletionSource _written = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _stopping;

    public Playback(GatewayDevice device, SampleFeed feed, PlaybackOptions options)
    {
        _device = device;
        _feed = feed;
        _options = options;
        var unfinished = device.Unfinished.FirstOrDefault(stream => stream.Name == options.Stream);
        Position = ResumedAt = unfinished?.Next ?? 0;
        feed.Skip(ResumedAt);

        StartedAt = DateTimeOffset.FromUnixTimeMilliseconds((options.StartAt ?? DateTimeOffset.UtcNow).ToUnixTimeMilliseconds());
        _start = Clock.Now + (StartedAt - DateTimeOffset.UtcNow);
        _stream = unfinished ?? device.Open(feed.Layout.Describe(options.Stream ?? SignalLayout.NewStreamName(), StartedAt));

        // Faster than real time, latency means nothing, and fewer and larger frames cost less.
        var live = feed.Layout.FrameLength;
        FrameLength = (int)Math.Max(live, Math.Min(live * Math.Min(options.Speed, MostJoinedFrames), FastFrameBytes / BytesPerSample));
        _rows = new float[FrameLength * feed.Layout.Channels.Count];
    }

    public string Stream => _stream.Name;

    public DateTimeOffset StartedAt { get; }

    /// <summary>The samples of each channel in every frame but the last.</summary>
    public int FrameLength { get; }

    /// <summary>Where an earlier run had got to, or 0.</summary>
    public long ResumedAt { get; }

    /// <summary>The samples of each channel written so far.</summary>
    public long Position { get; private set; }

    /// <summary>The furthest behind schedule that a frame has been written.</summary>
    public TimeSpan WorstLateness { get; private set; }

    /// <summary>
    /// Completes once the stream's end is in the spool. <see cref="GatewayDevice.DrainAsync"/> then waits for the cluster.
    /// </summary>
    public Task Written => _written.Task;

    private int BytesPerSample => _feed.Layout.Channels.Count * sizeof(float);

    /// <summary>When the frame that holds the sample at <paramref name="index"/> is due.</summary>
    public DateTimeOffset DueAt(long index) => StartedAt + Offset(index);

    /// <summary>Ends the stream where it is.</summary>
    public void Stop() => _stopping = true;

    /// <summary>Writes a frame if one is due, and says when to come back.</summary>
    public TimeSpan? Step()
    {
        try
        {
            if (_stopping || _stream.Ended)
            {
                return Finish();
            }

            var due = _start + Offset(Position);
            var now = Clock.Now;
            if (due > now)
            {
                return TimeSpan.FromTicks(Math.Min(due.Ticks, now.Ticks + TimeSpan.TicksPerSecond));
            }

            var fullSpeed = double.IsInfinity(_options.Speed);
            var lead = fullSpeed ? FullSpeedLeadBytes / BytesPerSample : long.MaxValue;
            if ((fullSpeed || _options.WaitsForRoom) && !_device.Wants(_stream, _rows.Length * sizeof(float), lead))
            {
                return now + RetryInterval;
            }

            WorstLateness = now - due > WorstLateness ? now - due : WorstLateness;
            return WriteFrame() ? now : Finish();
        }
        catch (Exception failure)
        {
            _written.SetException(failure);
            return null;
        }
    }

    private TimeSpan Offset(long index) =>
        TimeSpan.FromSeconds((((index - ResumedAt) / FrameLength) + 1) * FrameLength / (_feed.Layout.Rate * _options.Speed));

    private bool WriteFrame()
    {
        var count = _feed.Read(_rows, FrameLength);
        Position += count;
        return count > 0 && _device.Write(_stream, _feed.Layout.Pack(_rows, count)) && count == FrameLength;
    }

    private TimeSpan? Finish()
    {
        _device.End(_stream);
        _written.SetResult();
        return null;
    }
}
