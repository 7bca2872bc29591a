using System.Buffers;
using EmgCluster.Gateway.Sending;
using EmgCluster.Gateway.Spooling;
using EmgCluster.Gateway.Tests.Fixtures;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Tests.Sending;

public sealed class OutboxTests : IDisposable
{
    private const int Window = 20_000;

    private readonly TempFolder _folder = new();
    private readonly Journal _journal = new();
    private readonly Spool _spool;
    private Outbox _outbox;

    public OutboxTests()
    {
        _spool = new Spool(_folder.Path, "bed-1", 1 << 24, _journal);
        _outbox = new Outbox(_spool, _journal.Notices.Enqueue);
    }

    [Fact]
    public void No_more_than_a_window_is_in_flight()
    {
        Write("s1", 3 * Window);

        Assert.Equal(Window, Take(0)[^1].Next);
        _outbox.Acknowledge(new Ack("s1", 4000), At(0.1));
        Assert.Equal(4000, Take(0.1).Sum(frame => frame.SampleCount));
    }

    [Fact]
    public void Silence_repeats_only_the_newest_frame()
    {
        Write("s1", 400);
        Take(0);

        Assert.Empty(Take(0.9));
        Assert.Equal(360, Assert.Single(Take(1)).First);
        Assert.Empty(Take(1.5));
    }

    [Fact]
    public void Burst_of_requests_goes_back_once()
    {
        Write("s1", 400);
        Take(0);

        _outbox.Acknowledge(new Ack("s1", 80, Resend: true), At(0.1));
        Assert.Equal(80, Take(0.1)[0].First);

        _outbox.Acknowledge(new Ack("s1", 80, Resend: true), At(0.2));
        Assert.Empty(Take(0.2));
    }

    [Fact]
    public void Frame_after_a_hole_waits_for_the_ack_and_alone_declares_the_gap()
    {
        var stream = Write("s1", 80);
        stream.Skip(5000);
        stream.Append(Ramp.Samples(5080, 40));
        stream.Append(Ramp.Samples(5120, 40));

        Assert.Equal([(0, true), (40, true)], Take(0).Select(frame => (frame.First, frame.Resends)));
        _outbox.Acknowledge(new Ack("s1", 80), At(0.1));
        Assert.Equal([(5080, false), (5120, true)], Take(0.1).Select(frame => (frame.First, frame.Resends)));
    }

    [Fact]
    public void Live_frames_go_before_a_backlog_whose_streams_are_ended_and_go_in_turn()
    {
        Write("oldest", 3 * Window);
        Write("old", 40);
        _outbox = new Outbox(_spool, _journal.Notices.Enqueue);
        var live = Write("live", 40);

        Assert.Equal(["live", .. Enumerable.Repeat("oldest", Window / 40)], Take(0).Select(frame => frame.Stream));

        live.Append(Ramp.Samples(40, 40));
        _outbox.Acknowledge(new Ack("oldest", 3 * Window, Ended: true), At(0.1));
        Assert.Equal([("live", false), ("old", false), ("old", true)], Take(0.1).Select(frame => (frame.Stream, frame.End)));
    }

    [Fact]
    public void End_follows_the_cluster_when_a_power_cut_has_shortened_the_spool()
    {
        _outbox.End(Write("s1", 80));
        Take(0);

        _outbox.Acknowledge(new Ack("s1", 200), At(0.1));

        Assert.True(Assert.Single(Take(1.1)) is { First: 200, End: true });
    }

    [Fact]
    public void Cluster_that_forgot_what_it_acknowledged_gets_a_gap_and_not_an_endless_loop()
    {
        Write("s1", 120);
        _outbox.Acknowledge(new Ack("s1", 80), At(0));
        _outbox.Acknowledge(new Ack("s1", 0, Resend: true), At(1));
        _outbox.Acknowledge(new Ack("s1", 0, Resend: true), At(2));

        Assert.True(Assert.Single(Take(2)) is { First: 80, Resends: false });
        Assert.Equal(1, _journal.Count("lacks samples 0 to 79"));
    }

    [Fact]
    public void Refused_backlog_is_set_aside_and_the_live_stream_goes_on()
    {
        Write("old", 40);
        _outbox = new Outbox(_spool, _journal.Notices.Enqueue);
        Write("live", 40);

        _outbox.Refuse(new FrameError("another sender's", FrameReasons.BadRate, "No.", Fatal: true));
        _outbox.Refuse(new FrameError("old", FrameReasons.StreamChanged, "No.", Fatal: true));

        Assert.Equal("live", Assert.Single(Take(0)).Stream);
        Assert.Single(Directory.GetFiles(_folder.File("bed-1/set-aside")));
        Assert.Contains("refused stream old", Assert.Single(_journal.Notices));
    }

    public void Dispose()
    {
        _spool.Dispose();
        _folder.Dispose();
    }

    private static TimeSpan At(double seconds) => TimeSpan.FromSeconds(seconds);

    private SpooledStream Write(string name, int count)
    {
        var stream = _outbox.Open(Ramp.Describe(name));
        while (stream.Next < count)
        {
            stream.Append(Ramp.Samples(stream.Next, 40));
        }

        return stream;
    }

    private List<Frame> Take(double seconds)
    {
        var frames = new List<Frame>();
        for (var payload = new ArrayBufferWriter<byte>(); _outbox.TryTake(At(seconds), payload); payload.Clear())
        {
            frames.Add(FrameCodec.Decode(payload.WrittenSpan));
        }

        return frames;
    }
}
