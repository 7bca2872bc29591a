using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Tests.Pipeline;

public sealed class SignalBufferTests
{
    [Theory]
    [InlineData(195)]
    [InlineData(2000)]
    [InlineData(10_250)]
    public void Samples_kept_outlast_every_lap_and_the_run_that_is_written_ahead(double rateHz)
    {
        var clock = new HopClock(rateHz);
        var signal = new SignalBuffer(clock);
        var random = new Random(1);
        for (var run = 0; run < 100; run++)
        {
            var hops = random.Next(2) == 0 ? HopRun.MostHops : random.Next(1, HopRun.MostHops);
            var room = signal.Reserve(hops * clock.HopCapacity)[Hop.History..];
            room.Fill(float.NaN);
            Indexes(signal.End, hops * clock.HopCapacity).CopyTo(room);
            for (var hop = 0; hop < hops; hop++)
            {
                var padded = signal.Append(signal.End, clock.HopCapacity)[..^Hop.Overrun];
                var first = signal.End - signal.Length;
                Assert.True(padded.SequenceEqual(Indexes(signal.End - padded.Length, padded.Length)));
                Assert.True(signal.From(first, new float[signal.Length]).SequenceEqual(Indexes(first, signal.Length)));
                Assert.True(signal.From(first, new float[3]).SequenceEqual(Indexes(first, 3)));
            }
        }
    }

    /// <summary>Each sample is its own index, and those before the stream are zero.</summary>
    private static float[] Indexes(long first, int count) => [.. Enumerable.Range((int)first, count).Select(index => Math.Max(index, 0f))];
}
