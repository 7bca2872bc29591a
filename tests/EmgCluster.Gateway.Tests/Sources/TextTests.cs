using System.Text;
using EmgCluster.Gateway.Sources.Live;
using EmgCluster.Gateway.Sources.Text;
using EmgCluster.Gateway.Tests.Fixtures;

namespace EmgCluster.Gateway.Tests.Sources;

public sealed class TextTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Port => _folder.File("ttyACM0");

    [Theory]
    [InlineData("1.5,-2\n3,4\n5,\n", "Channel 1", "Channel 2")]
    [InlineData("MyoWare v2.0 ready\r\n1.5 -2\r\n\r\n3   4\r\n5 nan\r\nbattery low", "Channel 1", "Channel 2")]
    [InlineData("Trial one\nTime (s);\"left\";right\ns;uV;uV\n0;1,5;-2\n0,001;3;4\n0,002;5;NaN\n", "left", "right")]
    [InlineData("left:1.5,right:-2\rleft:3,right:4\rleft:5,right:ovf\r", "left", "right")]
    [InlineData("left: 1.5 right: -2\nleft: 3 right: 4\nleft: 5 right: nan\n", "left", "right")]
    [InlineData("# comment\n7\n1.5\t-2\t\n3\t4\t\n5\tnull\t\n", "Channel 1", "Channel 2")]
    public void Lines_are_read_as_boards_and_programs_write_them(string text, string first, string second)
    {
        var samples = new List<float[]>();
        var decoder = new LineDecoder([], Assert.Fail, samples.Add);

        text.ToList().ForEach(character => decoder.Add([character]));
        decoder.Finish();

        Assert.Equal([first, second], decoder.Channels!);
        Assert.Equal([[1.5f, -2], [3, 4], [5, float.NaN]], samples);
    }

    [Fact]
    public async Task Serial_garbage_is_a_lost_sample_and_unplugging_a_gap()
    {
        await using var run = await SourceRun.StartAsync(new SerialSource(Port, 115_200, 500, "mV", [new ChannelChoice(2, "biceps")]));
        using (var board = new PseudoTerminal(Port))
        {
            await run.Journal.Until("Listening");
            board.Write("\xFF\0BioAmp ready\r\n" + Lines(0, 50) + "5\xFE\x01,7\r\n" + "51,-552,-52\r\n" + Lines(52, 48) + "100,-1");
            await run.UntilReceived(100);
        }

        using var again = new PseudoTerminal(Port);
        await run.Journal.Until("Listening", times: 2);
        again.Write(Lines(1000, 20));

        await run.UntilReceived(120);
        var stream = Assert.Single(await run.StopAsync());
        Assert.Equal(Enumerable.Range(0, 100).Select(i => i is 50 or 51 ? float.NaN : -i), stream.Rows[0].Take(100));
        Assert.Equal(Enumerable.Range(1000, 20).Select(i => (float)-i), stream.Rows[0].Skip((int)Assert.Single(stream.Gaps).Next));
        Assert.Equal(1, run.Journal.Count("is not 2 numbers"));
    }

    [Fact]
    public async Task Serial_rate_is_measured_and_the_samples_of_that_time_are_kept()
    {
        using var board = new PseudoTerminal(Port);
        await using var run = await SourceRun.StartAsync(new SerialSource(Port, 115_200, null, null, []) { RateStretch = TimeSpan.FromSeconds(0.5) });
        await run.Journal.Until("measuring");
        var (began, sent) = (Clock.Now, 0);

        await Wait.Until(
            () =>
            {
                var due = (int)((Clock.Now - began).TotalSeconds * 500);
                board.WriteAtOnce(Encoding.ASCII.GetBytes(Lines(sent, due - sent)));
                sent = due;
                return run.Cluster.Next > 0;
            },
            "the rate is known");

        var stream = Assert.Single(await run.StopAsync());
        Assert.InRange(stream.Description.Rate, 400, 600);
        Assert.Equal(Enumerable.Range(0, (int)stream.Next).Select(i => (float)i), stream.Rows[0]);
    }

    [Fact]
    public void Stall_and_the_burst_after_it_give_no_rate()
    {
        var meter = new RateMeter(TimeSpan.FromSeconds(2), tolerance: 0.01);
        (int Count, double Seconds)[] reads = [(50, 0), (2000, 2), (1500, 4), (2500, 6), (2000, 8), (2010, 10)];

        Assert.Equal([null, null, null, null, null, 1002.5], reads.Select(read => meter.Add(read.Count, TimeSpan.FromSeconds(read.Seconds))));
    }

    [Fact]
    public async Task Standard_input_may_be_utf16()
    {
        byte[] bytes = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("łydka,b\r\n" + Lines(0, 45))];

        await using var run = await SourceRun.StartAsync(new StdinSource(() => new MemoryStream(bytes), 1000, null, []));
        await run.Finished;

        Assert.True(Assert.Single(run.Cluster.Streams) is { Description.Channels: ["łydka", "b"], Next: 45, Ended: true });
    }

    [Fact]
    public async Task Standard_input_larger_than_the_spool_waits_and_loses_nothing()
    {
        var source = new StdinSource(() => new MemoryStream(Encoding.ASCII.GetBytes(Lines(0, 100_000))), 10_000, null, []);
        await using var run = await SourceRun.StartAsync(source, new TestCluster { IsDown = true }, spoolLimitBytes: 256 << 10);
        await run.Journal.Until("the input waits");

        run.Cluster.IsDown = false;

        await run.Finished;
        Assert.Equal(Enumerable.Range(0, 100_000).Select(i => (float)i), Assert.Single(run.Cluster.Streams).Rows[0]);
    }

    public void Dispose() => _folder.Dispose();

    private static string Lines(int first, int count) => string.Concat(Enumerable.Range(first, count).Select(i => $"{i},{-i}\r\n"));
}
