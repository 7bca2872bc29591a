using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Quality;

/// <summary>A quick look at a raw hop, which spares nearly all hops a close one.</summary>
/// <param name="IsOrdinary">Every sample lies strictly between the extremes so far, and no step is finer than any so far.</param>
/// <param name="LargestStep">The largest difference between neighbours. It means nothing unless the hop is ordinary.</param>
/// <param name="Mean">The mean of the samples.</param>
internal readonly record struct SampleScan(bool IsOrdinary, float LargestStep, float Mean)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float MeanOf(float sum, int count) => (float)(sum * (1.0 / count));

    /// <param name="padded">One earlier sample, then <paramref name="count"/> samples, then room for a vector's overrun.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SampleScan Of(ReadOnlySpan<float> padded, int count, float lowest, float highest, float finestStep)
    {
        Lanes.RequireRoom(padded.Length, count + 1);
        var scan = new Scanner(Vector256.Create(lowest), Vector256.Create(highest), Vector256.Create(finestStep));
        nint i = 0;
        for (; i <= count - Lanes.Count; i += Lanes.Count)
        {
            scan.Add(Lanes.Load(padded, i + 1), Lanes.Load(padded, i), Lanes.All);
        }

        if (i < count)
        {
            scan.Add(Lanes.Load(padded, i + 1), Lanes.Load(padded, i), Lanes.First(count - i));
        }

        var isOrdinary = scan.Odd.AsInt32() == Vector256<int>.Zero;
        return new SampleScan(isOrdinary, Lanes.Largest(scan.LargestSteps.AsSingle()), MeanOf(Lanes.Sum(scan.Sums), count));
    }

    /// <summary>The scalar twin of <see cref="Of"/>.</summary>
    public static SampleScan OfScalar(ReadOnlySpan<float> padded, int count, float lowest, float highest, float finestStep)
    {
        var isOrdinary = true;
        var largest = 0f;
        var sum = 0f;
        for (var i = 1; i <= count; i++)
        {
            var step = Math.Abs(padded[i] - padded[i - 1]);
            isOrdinary &= padded[i] > lowest && padded[i] < highest && !(step > 0 && step < finestStep);
            largest = Math.Max(largest, step);
            sum += padded[i];
        }

        return new SampleScan(isOrdinary, largest, sum / count);
    }

    private struct Scanner(Vector256<float> lowest, Vector256<float> highest, Vector256<float> finestStep)
    {
        public Vector256<float> Odd;
        public Vector256<int> LargestSteps;
        public Vector256<float> Sums;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector256<float> samples, Vector256<float> earlier, Vector256<float> inHop)
        {
            var steps = Vector256.Abs(samples - earlier) & inHop;
            var inside = Vector256.GreaterThan(samples, lowest) & Vector256.LessThan(samples, highest);
            var finer = Vector256.GreaterThan(steps, Vector256<float>.Zero) & Vector256.LessThan(steps, finestStep);
            Odd |= Vector256.AndNot(inHop, inside) | finer;
            LargestSteps = Vector256.Max(LargestSteps, steps.AsInt32());
            Sums += samples & inHop;
        }
    }
}
