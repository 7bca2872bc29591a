using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Quality;

/// <summary>A quick look at a raw hop, which spares nearly all hops a close one.</summary>
/// <param name="IsOrdinary">Every sample lies strictly between the extremes so far, and no step is finer than any so far.</param>
/// <param name="LargestStep">The largest difference between neighbours. It means nothing unless the hop is ordinary.</param>
internal readonly record struct SampleScan(bool IsOrdinary, float LargestStep)
{
    /// <param name="padded">One earlier sample, then <paramref name="count"/> samples, then room for a vector's overrun.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SampleScan Of(ReadOnlySpan<float> padded, int count, float lowest, float highest, float finestStep)
    {
        Lanes.RequireRoom(padded.Length, count + 1);
        Vector256<float> odd = default;
        Vector256<int> largest = default;
        for (var i = 0; i < count; i += Lanes.Count)
        {
            var inHop = Lanes.First(count - i);
            var x = Lanes.Load(padded, i + 1);
            var step = Vector256.Abs(x - Lanes.Load(padded, i)) & inHop;
            var inside = Vector256.GreaterThan(x, Vector256.Create(lowest)) & Vector256.LessThan(x, Vector256.Create(highest));
            var finer = Vector256.GreaterThan(step, Vector256<float>.Zero) & Vector256.LessThan(step, Vector256.Create(finestStep));
            odd |= Vector256.AndNot(inHop, inside) | finer;
            largest = Vector256.Max(largest, step.AsInt32());
        }

        return new SampleScan(odd.AsInt32() == Vector256<int>.Zero, Lanes.Largest(largest.AsSingle()));
    }

    /// <summary>The scalar twin of <see cref="Of"/>.</summary>
    public static SampleScan OfScalar(ReadOnlySpan<float> padded, int count, float lowest, float highest, float finestStep)
    {
        var (isOrdinary, largest) = (true, 0f);
        for (var i = 1; i <= count; i++)
        {
            var step = Math.Abs(padded[i] - padded[i - 1]);
            isOrdinary &= padded[i] > lowest && padded[i] < highest && !(step > 0 && step < finestStep);
            largest = Math.Max(largest, step);
        }

        return new SampleScan(isOrdinary, largest);
    }
}
