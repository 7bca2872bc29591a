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
        Vector256<float> squares = default, stepSquares = default;
        for (var i = 0; i < count; i += Lanes.Count)
        {
            var inHop = Lanes.First(count - i);
            var y = Lanes.Load(padded, i + 1) & inHop;
            var step = y - (Lanes.Load(padded, i) & inHop);
            squares = Vector256.FusedMultiplyAdd(y, y, squares);
            stepSquares = Vector256.FusedMultiplyAdd(step, step, stepSquares);
        }

        return new HopPower(Lanes.Sum(squares), Lanes.Sum(stepSquares));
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
}
