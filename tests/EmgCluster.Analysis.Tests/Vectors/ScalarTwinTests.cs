using System.Runtime.Intrinsics;
using EmgCluster.Analysis.Filtering.Mains;
using EmgCluster.Analysis.Metrics;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Quality;
using EmgCluster.Analysis.Tests.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Tests.Vectors;

/// <summary>Each kernel on hops of every length, with NaN in the room that a vector may overrun.</summary>
public sealed class ScalarTwinTests
{
    private static readonly MainsBasis Basis = MainsBasis.For(60, 10_000);

    [Fact]
    public void Scan_is_exact() => ForEachLength((padded, count) =>
        Assert.All([(-99f, 99f, 0f), (-15, 15, 0), (-99, 99, 0.1f)], ((float Low, float High, float Step) limits) =>
        {
            var scalar = SampleScan.OfScalar(padded, count, limits.Low, limits.High, limits.Step);
            var vector = SampleScan.Of(padded, count, limits.Low, limits.High, limits.Step);

            Assert.Equal(scalar with { Mean = 0 }, vector with { Mean = 0 });
            Assert.Equal(scalar.Mean, vector.Mean, 1e-4);
        }));

    [Fact]
    public void Sums_agree() => ForEachLength((padded, count) =>
    {
        var (scalar, vector) = (HopPower.OfScalar(padded, count), HopPower.Of(padded, count));

        Assert.Equal(scalar.Squares, vector.Squares, 1e-5 * scalar.Squares);
        Assert.Equal(scalar.StepSquares, vector.StepSquares, 1e-5 * scalar.StepSquares);
        Assert.Equal(padded[..count].Sum(), Lanes.Sum(padded, count), 1e-3);
    });

    [Fact]
    public void Mains_correlation_agrees() => ForEachLength((padded, count) =>
        Assert.InRange(Lanes.Sum((Basis.Correlate(padded.AsSpan(0, count)) - Basis.CorrelateScalar(padded.AsSpan(0, count))).Power), 0, 1e-6));

    [Fact]
    public void Mains_subtraction_agrees() => ForEachLength((padded, count) =>
    {
        var (hum, scalar) = (new Phasors(Phasors.Orders, Vector256.Create(9f) - (2 * Phasors.Orders)), padded.ToArray());

        Basis.Subtract(hum, padded, count);
        Basis.SubtractScalar(hum, scalar, count);

        Assert.Equal(scalar[..count], padded[..count], (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal(scalar[count..], padded[count..]);
    });

    [Fact]
    public void Span_with_no_room_for_the_overrun_is_refused() => Assert.Throws<ArgumentException>(() => HopPower.Of(new float[21], 20));

    private static void ForEachLength(Action<float[], int> check) => Assert.All(Enumerable.Range(1, 100), count =>
        check([.. new MadeSignal(seed: count).Burst(0.2).Samples[..(count + 1)], .. Enumerable.Repeat(float.NaN, Hop.Overrun)], count));
}
