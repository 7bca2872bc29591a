using CsCheck;
using EmgCluster.Analysis.Grading;
using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Tests.Grading;

public class MobdTests
{
    [Fact]
    public void Value_is_the_product_of_three_differences_over_eight() => Assert.Equal(2 * 5 * 4 / 8.0, Mobd.At([1, 3, -2, 2], 3));

    // Whole numbers keep both forms exact, and make many ties and zeros.
    [Fact]
    public void Vector_count_equals_its_scalar_twin() => Gen.Select(Gen.Int[-6, 6].Array[Hop.History + 1, Hop.History + 100], Gen.Int[-30, 30]).Sample(
        (values, octave) =>
        {
            var scale = Math.ScaleB(1, octave);
            float[] padded = [.. values.Select(value => (float)(value * scale)), .. Enumerable.Repeat(float.NaN, Hop.Overrun)];
            var hop = new Hop(0, padded, values.Length - Hop.History, masked: false);
            var threshold = 7.3 * scale * scale * scale;

            Assert.Equal(Mobd.CountScalar(hop, threshold), Mobd.Count(hop, Mobd.GainFor(threshold)));
            Assert.Equal(Mobd.TravelScalar(hop), Mobd.Travel(hop));
        },
        seed: "0000000000aa",
        iter: 500,
        threads: 1);

    [Theory]
    [InlineData(39, Grade.Medium, Grade.Medium)]
    [InlineData(40, Grade.Medium, Grade.Strong)]
    [InlineData(33, Grade.Strong, Grade.Strong)]
    [InlineData(31, Grade.Strong, Grade.Medium)]
    [InlineData(9, Grade.Weak, Grade.Weak)]
    [InlineData(9, Grade.Medium, Grade.Medium)]
    [InlineData(7, Grade.Medium, Grade.Weak)]
    public void Grade_is_left_at_a_lower_count_than_it_is_entered(int peaks, Grade current, Grade expected) => Assert.Equal(expected, new GradeBounds(10, 40).Of(peaks, current));

    [Theory]
    [InlineData(9, Grade.Weak)]
    [InlineData(10, Grade.Strong)]
    public void Grade_changes_only_after_100_ms(int hops, Grade expected)
    {
        var latch = default(GradeLatch);
        latch.Ask(Grade.Weak);
        for (var hop = 0; hop < hops; hop++)
        {
            latch.Ask(Grade.Strong);
        }

        Assert.Equal(expected, latch.Grade);
    }
}
