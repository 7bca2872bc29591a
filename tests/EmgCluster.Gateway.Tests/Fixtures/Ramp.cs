using EmgCluster.Gateway.Playing;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Tests.Fixtures;

/// <summary>Two channels whose samples tell their own index, so that any slip shows.</summary>
internal static class Ramp
{
    public static SignalLayout Layout { get; } = new(1000, ["left", "right"], ["uV"]);

    public static Frame Describe(string stream) => Layout.Describe(stream, DateTimeOffset.UnixEpoch.AddDays(1));

    public static float[] Row(int channel, long first, long count) => [.. Enumerable.Range((int)first, (int)count).Select(index => (index + 0.25f) * (1 - (2 * channel)))];

    public static float[] Samples(long first, int count) => [.. Row(0, first, count), .. Row(1, first, count)];

    public static SampleFeed Feed(int count = 200_000) => new LoopedFeed(Layout, [(Row(0, 0, count), 0), (Row(1, 0, count), 0)], count);

    public static void AssertWhole(ReceivedStream stream, long count)
    {
        Assert.True(stream.Ended);
        Assert.Equal(Row(0, 0, count), stream.Rows[0]);
        Assert.Equal(Row(1, 0, count), stream.Rows[1]);
    }
}
