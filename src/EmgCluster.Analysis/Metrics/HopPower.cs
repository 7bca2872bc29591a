using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Metrics;

/// <summary>The sums of a hop's squared samples, and of the squared steps that lead to them.</summary>
internal readonly record struct HopPower(float Squares, float StepSquares)
{
    /// <param name="padded">One earlier sample, then <paramref name="count"/> samples, then room for a vector's overrun.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static HopPower Of(ReadOnlySpan<float> padded, int count)
    {
        Lanes.RequireRoom(padded.Length, count + 1);
        var sums = default(Sums);
        nint i = 0;
        for (; i <= count - Lanes.Count; i += Lanes.Count)
        {
            sums.Add(Lanes.Load(padded, i + 1), Lanes.Load(padded, i));
        }

        if (i < count)
        {
            var inHop = Lanes.First(count - i);
            sums.Add(Lanes.Load(padded, i + 1) & inHop, Lanes.Load(padded, i) & inHop);
        }

        return new HopPower(Lanes.Sum(sums.Squares), Lanes.Sum(sums.StepSquares));
    }

    /// <summary>The scalar twin of <see cref="Of"/>.</summary>
    public static HopPower OfScalar(ReadOnlySpan<float> padded, int count)
    {
        float squares = 0, stepSquares = 0;
        for (var i = 1; i <= count; i++)
        {
            squares += padded[i] * padded[i];
            stepSquares += (padded[i] - padded[i - 1]) * (padded[i] - padded[i - 1]);
        }

        return new HopPower(squares, stepSquares);
    }

    private struct Sums
    {
        public Vector256<float> Squares;
        public Vector256<float> StepSquares;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector256<float> samples, Vector256<float> earlier)
        {
            var steps = samples - earlier;
            Squares = Vector256.FusedMultiplyAdd(samples, samples, Squares);
            StepSquares = Vector256.FusedMultiplyAdd(steps, steps, StepSquares);
        }
    }
}
