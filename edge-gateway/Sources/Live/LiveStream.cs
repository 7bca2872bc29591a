using EmgCluster.Gateway.Spooling;
using static System.FormattableString;

namespace EmgCluster.Gateway.Sources.Live;

/// <summary>
/// Gathers a device's samples into frames and streams. A device that comes back soon and unchanged carries on its stream,
/// after a gap as long as the clock says it was away; otherwise it starts another.
/// </summary>
internal sealed class LiveStream(GatewayDevice device)
{
    /// <summary>A device that is away for longer starts a new stream.</summary>
    public static readonly TimeSpan LongestAbsence = TimeSpan.FromSeconds(30);

    private const int PollsBeforeNotice = 100;

    private static readonly TimeSpan RoomPoll = TimeSpan.FromMilliseconds(20);

    private SignalLayout? _layout;
    private SpooledStream? _stream;
    private float[] _rows = [];
    private int _filled;
    private TimeSpan _lastSampleAt;
    private bool _paused;

    /// <summary>Samples have come since the device was last lost.</summary>
    public bool IsFlowing => _stream is not null && !_paused;

    /// <summary>The index that the next sample gets, unless some are lost first.</summary>
    public long Next => _stream is null ? 0 : _stream.Next + _filled;

    private SignalLayout Layout => _layout ?? throw new InvalidOperationException("The source has not given its layout.");

    public void Notice(string message) => device.Notice(message);

    /// <summary>Says what the next samples are.</summary>
    /// <exception cref="Protocol.FrameException">The cluster would refuse them.</exception>
    public void Begin(SignalLayout layout)
    {
        if (_layout is null || _layout.Rate != layout.Rate || !_layout.Channels.SequenceEqual(layout.Channels))
        {
            End();
            layout.Check();
            _layout = layout;
            _rows = new float[layout.FrameLength * layout.Channels.Count];
        }
    }

    /// <param name="sample">One value for each channel.</param>
    /// <param name="takenAt">By <see cref="Clock"/>, if the device says. Otherwise it is now.</param>
    public void Add(ReadOnlySpan<float> sample, TimeSpan? takenAt = null)
    {
        Resume(takenAt ?? Clock.Now);
        var length = Layout.FrameLength;
        for (var channel = 0; channel < sample.Length; channel++)
        {
            _rows[(channel * length) + _filled] = sample[channel];
        }

        if (++_filled == length)
        {
            Flush();
        }
    }

    /// <summary>Puts a label at a sample that was added, or lost, since the stream began.</summary>
    public void Mark(long index, string label) => device.Mark(_stream!, Math.Min(index, Next - 1), label);

    /// <summary>Keeps time over samples that were lost. A few go as NaN, since the frame after a hole has to wait for an ack.</summary>
    public void Lose(long count)
    {
        if (count <= 0 || !IsFlowing)
        {
            return;
        }

        if (count > Layout.Rate)
        {
            Flush();
            device.Skip(_stream!, count);
            return;
        }

        Span<float> lost = stackalloc float[Layout.Channels.Count];
        lost.Fill(float.NaN);
        for (var i = 0; i < count; i++)
        {
            Add(lost, _lastSampleAt + TimeSpan.FromSeconds(1 / Layout.Rate));
        }
    }

    /// <summary>For a source that can be held up: returns once the spool has room, so that it need give nothing up.</summary>
    public void WaitForRoom(CancellationToken stop)
    {
        for (var polls = 1; _stream is not null && !device.Wants(_stream, _rows.Length * sizeof(float), long.MaxValue); polls++)
        {
            if (polls == PollsBeforeNotice)
            {
                Notice("The spool is full, so the input waits. Bring the cluster back, or raise --spool-limit.");
            }

            stop.WaitHandle.WaitOne(RoomPoll);
            stop.ThrowIfCancellationRequested();
        }
    }

    /// <summary>The device is away. Call again while it stays so.</summary>
    public void Pause()
    {
        Flush();
        _paused = true;
        if (Clock.Now - _lastSampleAt > LongestAbsence)
        {
            End();
        }
    }

    public void End()
    {
        Flush();
        if (_stream is { } stream)
        {
            _stream = null;
            device.End(stream);
        }
    }

    private void Resume(TimeSpan takenAt)
    {
        var absence = takenAt - _lastSampleAt;
        var wasPaused = _paused;
        _lastSampleAt = takenAt;
        _paused = false;
        if (wasPaused && absence > LongestAbsence)
        {
            End();
        }

        if (_stream is null)
        {
            _stream = device.Open(Layout.Describe(SignalLayout.NewStreamName(), DateTimeOffset.UtcNow));
            Notice(Invariant($"Publishing {string.Join(", ", Layout.Channels)} at {Layout.Rate:0.##} Hz as stream {_stream.Name}."));
        }
        else if (wasPaused)
        {
            device.Skip(_stream, Math.Max(0, (long)Math.Round(absence.TotalSeconds * Layout.Rate) - 1));
            Notice(Invariant($"The device is back, after a gap of {absence.TotalSeconds:0.0} s."));
        }
    }

    private void Flush()
    {
        if (_filled > 0)
        {
            var samples = Layout.Pack(_rows, _filled);
            _filled = 0;
            device.Write(_stream!, samples, age: Clock.Now > _lastSampleAt ? Clock.Now - _lastSampleAt : TimeSpan.Zero);
        }
    }
}
