using System.Runtime.InteropServices;

namespace EmgCluster.Protocol.Tests;

internal static class Frames
{
    public static Frame Small { get; } = new() { Stream = "s1", Rate = 1000, Channels = ["biceps", "triceps"], Units = ["uV", "uV"], Samples = new[] { 1.5f, -2, 0.1f, float.NaN } };

    /// <summary>Any valid frame. Half of them hold whole numbers, which travel as int16.</summary>
    public static Frame Any(Random random)
    {
        string[] names = ["biceps", "=1+1", "<b>", "Żebro \"µ\"", "筋電", "NaN", "a\\b"];
        var channels = Enumerable.Range(0, random.Next(1, 6)).Select(i => names[random.Next(names.Length)] + i).ToArray();
        var (end, whole) = (random.Next(4) == 0, random.Next(2) == 0);
        return new Frame
        {
            Stream = names[random.Next(names.Length)],
            First = random.NextInt64(1L << random.Next(1, 35)),
            Rate = 200 + (random.NextDouble() * 9800),
            Channels = channels,
            Units = [.. channels.Select(_ => random.Next(3) switch { 0 => null, 1 => "V", _ => "µV" })],
            Samples = Enumerable.Range(0, channels.Length * random.Next(end ? 0 : 1, 40)).Select(_ => Sample(random, whole)).ToArray(),
            Resends = random.Next(2) == 0,
            End = end,
            StartedAt = random.Next(2) == 0 ? null : DateTimeOffset.FromUnixTimeMilliseconds(random.NextInt64(1, 4_000_000_000_000)),
        };
    }

    public static void AssertSame(Frame expected, Frame actual)
    {
        Assert.Equal((expected.Stream, expected.First, expected.Rate, expected.Resends, expected.End, expected.StartedAt), (actual.Stream, actual.First, actual.Rate, actual.Resends, actual.End, actual.StartedAt));
        Assert.Equal(expected.Channels, actual.Channels);
        Assert.Equal(expected.Units, actual.Units);
        Assert.Equal(MemoryMarshal.Cast<float, int>(expected.Samples.Span), MemoryMarshal.Cast<float, int>(actual.Samples.Span));
    }

    private static float Sample(Random random, bool whole) =>
        random.Next(20) == 0 ? float.NaN : whole ? random.Next(-32767, 32768) : (float)((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-40, 38)));
}
