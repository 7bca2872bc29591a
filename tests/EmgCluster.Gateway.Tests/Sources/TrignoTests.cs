using EmgCluster.Gateway.Sources.Live;
using EmgCluster.Gateway.Sources.Trigno;
using EmgCluster.Gateway.Tests.Fixtures;

namespace EmgCluster.Gateway.Tests.Sources;

public class TrignoTests
{
    private readonly Random _random = new(1);

    [Theory]
    [InlineData(27, 2000)]
    [InlineData(26, 1925.925926)]
    public async Task Paired_sensors_arrive_at_the_stated_rate_however_reads_split(int samplesInFrame, double rate)
    {
        using var utility = new TrignoEmulator(samplesInFrame);
        await using var run = await SourceRun.StartAsync(Source(utility));
        using var data = await utility.StartedAsync();
        var count = 3 * (int)Math.Round(rate * 0.04);

        Pieces.Write(data, TrignoEmulator.Samples(0, count), _random);

        await run.UntilReceived(count);
        var stream = Assert.Single(await run.StopAsync());
        Assert.Equal((rate, "V"), (stream.Description.Rate, stream.Description.Units[0]));
        Assert.Equal(["Sensor 2", "Sensor 16"], stream.Description.Channels);
        Assert.Equal([Row(2, 0, count), Row(16, 0, count)], stream.Rows);
        await Wait.Until(() => utility.Heard.Last() == "STOP", "the utility is stopped");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Garbage_or_unplugging_loses_samples_as_a_gap_in_the_same_stream(bool garbage)
    {
        using var utility = new TrignoEmulator();
        await using var run = await SourceRun.StartAsync(Source(utility, new ChannelChoice(5, "biceps")));
        using (var first = await utility.StartedAsync())
        {
            Pieces.Write(first, TrignoEmulator.Samples(0, 100), _random);
            first.Write(garbage ? Enumerable.Repeat((byte)0x7E, 70).ToArray() : TrignoEmulator.Samples(100, 1)[..31]);
        }

        using var second = await utility.StartedAsync();
        Pieces.Write(second, TrignoEmulator.Samples(5000, 80), _random);

        await run.UntilReceived(180);
        var stream = Assert.Single(await run.StopAsync());
        Assert.Equal(100, Assert.Single(stream.Gaps).First);
        Assert.Equal([.. Row(5, 0, 100), .. Row(5, 5000, 80)], stream.Rows[0].Where(float.IsFinite));
        Assert.Equal(1, run.Journal.Count(garbage ? "cannot be volts" : "closed the connection"));
    }

    [Fact]
    public async Task Rate_that_the_clock_contradicts_starts_a_stream_at_the_true_one()
    {
        const double Rate = 15 / 0.0135;
        using var utility = new TrignoEmulator();
        await using var run = await SourceRun.StartAsync(new TrignoSource("127.0.0.1", utility.CommandPort, utility.DataPort, [], null) { RateStretch = TimeSpan.FromSeconds(0.5) });
        using var data = await utility.StartedAsync();
        var (began, sent) = (Clock.Now, 0);

        await Wait.Until(
            () =>
            {
                var due = (int)((Clock.Now - began).TotalSeconds * Rate);
                data.Write(TrignoEmulator.Samples(sent, due - sent));
                sent = due;
                return run.Cluster.Streams.Length == 2;
            },
            "a second stream starts");

        Assert.Equal([(2000, true), (1111.111111, true)], (await run.StopAsync()).Select(stream => (stream.Description.Rate, stream.Ended)));
    }

    private static TrignoSource Source(TrignoEmulator utility, params ChannelChoice[] choices) => new("127.0.0.1", utility.CommandPort, utility.DataPort, choices, null);

    private static List<float> Row(int sensor, int first, int count) => [.. Enumerable.Range(first, count).Select(index => TrignoEmulator.Volts(sensor, index))];
}
