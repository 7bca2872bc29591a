using System.Runtime.InteropServices;
using EmgCluster.Storage.Samples;

namespace EmgCluster.Storage.Tests.Samples;

public class ChunkCodecTests
{
    private static readonly float[] Awkward = [float.NaN, BitConverter.Int32BitsToSingle(0x7FC0_1234), -0f, float.PositiveInfinity, float.Epsilon, float.MaxValue, 32768, -32769, 0.5f];

    [Fact]
    public void Any_samples_come_back_bit_for_bit()
    {
        var random = new Random(1);
        for (var round = 0; round < 500; round++)
        {
            var (channels, count) = (random.Next(1, 5), random.Next(1, 100));
            var scales = Enumerable.Range(0, channels).Select(_ => AnyScale(random)).ToArray();
            var rows = scales.Select(scale => Row(random, count + 3, scale)).ToArray();

            var chunk = new Chunk(0, count, ChunkCodec.Encode([.. rows.SelectMany(row => row)], channels, stride: count + 3, count, scales));

            for (var channel = 0; channel < channels; channel++)
            {
                var read = new float[count];
                ChunkCodec.Decode(chunk, channel, read);
                Assert.Equal(MemoryMarshal.Cast<float, int>(rows[channel].AsSpan(0, count)), MemoryMarshal.Cast<float, int>(read.AsSpan()));
            }
        }
    }

    [Fact]
    public void Vector_code_finds_the_counts_that_its_scalar_twin_does()
    {
        var random = new Random(2);
        for (var round = 0; round < 500; round++)
        {
            var scale = AnyScale(random);
            var row = Row(random, random.Next(1, 100), scale);
            var (vector, scalar) = (new short[row.Length], new short[row.Length]);

            var found = ChunkCodec.TryCount(row, scale, vector);

            Assert.Equal(ChunkCodec.TryCountScalar(row, scale, scalar), found);
            Assert.True(!found || vector.SequenceEqual(scalar));
        }
    }

    [Fact]
    public void The_stored_bytes_are_those_of_version_1() => Assert.Equal(
        "02" + "000000000000E03F" + "0200FDFF" + "01" + "0000803E" + "0000803F",
        Convert.ToHexString(ChunkCodec.Encode([1, -1.5f, 0.25f, 1], channels: 2, stride: 2, count: 2, [0.5, 0.5])));

    [Fact]
    public void An_unknown_coding_is_refused() =>
        Assert.Contains("newer EmgCluster", Assert.Throws<StorageException>(() => ChunkCodec.Decode(new Chunk(0, 1, [3, 0, 0, 0, 0]), 0, new float[1])).Message);

    private static double AnyScale(Random random) => random.Next(4) switch { 0 => 1, 1 => 0, _ => Math.Pow(10, (random.NextDouble() * 12) - 9) };

    /// <summary>Converter counts, in half of the rows with one sample that is none.</summary>
    private static float[] Row(Random random, int count, double scale)
    {
        var row = Enumerable.Range(0, count).Select(_ => (float)(random.Next(short.MinValue, short.MaxValue + 1) * scale)).ToArray();
        if (random.Next(2) == 0)
        {
            row[random.Next(count)] = Awkward[random.Next(Awkward.Length)];
        }

        return row;
    }
}
