using System.Buffers;
using EmgCluster.Gateway.Spooling;
using EmgCluster.Gateway.Tests.Fixtures;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Tests.Spooling;

public sealed class SpoolTests : IDisposable
{
    private const int Limit = 32 << 10;

    private readonly TempFolder _folder = new();
    private readonly Journal _journal = new();

    private string[] Files => [.. Directory.GetFiles(_folder.File("bed-1"), "*.spool").Order(StringComparer.Ordinal)];

    [Fact]
    public void Reopened_spool_has_its_frames_its_ack_and_its_end()
    {
        using (var spool = Open())
        {
            var written = Fill(spool, "s1", frames: 50);
            written.Acknowledge(1200);
            written.End();
        }

        using var reopened = Open();
        var stream = Assert.Single(reopened.Streams);
        Assert.Equal(("s1", 2000, 1200, true), (stream.Name, stream.Next, stream.Acknowledged, stream.Ended));
        Assert.Equal(Ramp.Row(0, 1200, 800), Unacknowledged(stream));
    }

    [Fact]
    public void Acknowledged_files_are_deleted()
    {
        using var spool = Open();
        var stream = Fill(spool, "s1", frames: 50);
        Assert.True(Files.Length > 3);

        stream.Acknowledge(2000);
        Assert.Single(Files);

        spool.Remove(stream);
        Assert.Empty(Files);
    }

    [Fact]
    public void Write_torn_at_any_byte_costs_only_that_frame()
    {
        using (var spool = Open())
        {
            Fill(spool, "s1", frames: 2);
        }

        var (path, whole) = (Files[0], File.ReadAllBytes(Files[0]));
        for (var cut = 1; cut < 340; cut++)
        {
            File.WriteAllBytes(path, whole[..^cut]);
            using (var torn = Open())
            {
                Assert.Equal(40, torn.Streams[0].Next);
                torn.Streams[0].Append(Ramp.Samples(40, 10));
            }

            using var mended = Open();
            Assert.Equal(Ramp.Row(0, 0, 50), Unacknowledged(mended.Streams[0]));
        }

        Assert.Empty(_journal.Losses);
    }

    [Fact]
    public void Damage_in_an_older_file_is_reported_and_spares_the_others()
    {
        using (var spool = Open())
        {
            Fill(spool, "s1", frames: 50);
        }

        var bytes = File.ReadAllBytes(Files[1]);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(Files[1], bytes);

        using var damaged = Open();
        var kept = Unacknowledged(damaged.Streams[0]);

        var loss = Assert.Single(_journal.Losses);
        Assert.Equal(LossCause.Damage, loss.Cause);
        Assert.Equal([.. Ramp.Row(0, 0, loss.First), .. Ramp.Row(0, loss.Next, 2000 - loss.Next)], kept);
    }

    [Fact]
    public void Any_corruption_leaves_only_true_samples()
    {
        var random = new Random(5);
        for (var round = 0; round < 100; round++)
        {
            using (var spool = Open())
            {
                spool.Streams.ToList().ForEach(spool.Remove);
                Fill(spool, "s1", frames: 30);
            }

            var path = Files[random.Next(Files.Length)];
            var bytes = File.ReadAllBytes(path);
            bytes[random.Next(SegmentHeader.PreambleBytes, round % 2 == 0 ? 120 : bytes.Length)] ^= (byte)random.Next(1, 256);
            File.WriteAllBytes(path, bytes[..(random.Next(3) == 0 ? random.Next(bytes.Length) : bytes.Length)]);

            using var damaged = Open();
            Assert.InRange(Unacknowledged(damaged.Streams[0]).Count, 1200 - 440, 1200);
        }
    }

    [Fact]
    public void Full_spool_keeps_its_bound_and_reports_exactly_the_oldest_samples()
    {
        using var spool = Open();
        var old = Fill(spool, "old", frames: 20);
        old.Acknowledge(100);
        old.End();

        var live = Fill(spool, "live", frames: 300);

        Assert.InRange(Files.Sum(path => new FileInfo(path).Length), Limit * 3 / 4, Limit);
        Assert.Equal(Ramp.Row(0, 100, 700), GivenUp("old"));
        Assert.Equal(Ramp.Row(0, 0, 12_000), GivenUp("live").Concat(Unacknowledged(live)));
        Assert.True(old is { Ended: true, Next: 800 });
    }

    [Fact]
    public void Second_user_is_refused_until_the_first_has_gone()
    {
        using (Open())
        {
            Assert.Contains("Another gateway is using", Assert.Throws<GatewayException>(Open).Message);
        }

        using var next = Open();
        Assert.Empty(next.Streams);
    }

    [Fact]
    public void Newer_format_is_refused_untouched()
    {
        Open().Dispose();
        File.WriteAllBytes(_folder.File("bed-1/000000000001.spool"), []);
        File.WriteAllBytes(_folder.File("bed-1/000000000002.spool"), [.. "EMGSPOOL"u8, 2, 0, 0, 0, 9]);

        Assert.Contains("version 2 of the spool format", Assert.Throws<GatewayException>(Open).Message);
        Assert.Equal([0, 13], Files.Select(path => new FileInfo(path).Length));
    }

    [Fact]
    public void Only_samples_that_wait_a_whole_round_are_forced_to_disk()
    {
        using var spool = Open();
        var (stream, schedule) = (Fill(spool, "s1", frames: 1), new FlushSchedule());
        Assert.Empty(schedule.Due(spool));

        stream.Acknowledge(40);
        stream.Append(Ramp.Samples(40, 40));
        Assert.Empty(schedule.Due(spool));

        Assert.Equal(Files, schedule.Due(spool));
        Assert.Empty(schedule.Due(spool));
    }

    public void Dispose() => _folder.Dispose();

    private static SpooledStream Fill(Spool spool, string name, int frames)
    {
        var stream = spool.Add(Ramp.Describe(name));
        for (var i = 0; i < frames; i++)
        {
            stream.Append(Ramp.Samples(stream.Next, 40));
        }

        return stream;
    }

    private static List<float> Unacknowledged(SpooledStream stream)
    {
        var samples = new List<float>();
        for (var index = stream.Acknowledged; stream.Find(index) is var (segment, record); index = record.Next)
        {
            var payload = new ArrayBufferWriter<byte>();
            stream.CopyFrame(segment, record, payload);
            var frame = FrameCodec.Decode(payload.WrittenSpan);
            Assert.Equal(Ramp.Samples(frame.First, frame.SampleCount), frame.Samples.ToArray());
            samples.AddRange(frame.Row(0).Span);
        }

        return samples;
    }

    private IEnumerable<float> GivenUp(string stream) =>
        _journal.Losses.Where(loss => loss.Stream == stream).SelectMany(loss => Ramp.Row(0, loss.First, loss.Next - loss.First));

    private Spool Open() => new(_folder.Path, "bed-1", Limit, _journal);
}
