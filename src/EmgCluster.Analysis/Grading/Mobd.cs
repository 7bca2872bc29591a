using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Grading;

/// <summary>What one stretch of signal holds.</summary>
/// <param name="Peaks">Local maxima of the MOBD that pass the threshold.</param>
/// <param name="AllPeaks">Local maxima of any height.</param>
internal readonly record struct MobdCount(int Peaks, int AllPeaks);

/// <summary>The multiplication of backward differences, |d0 d1 d2| / 8, and its peaks. A peak is known one sample after it.</summary>
internal static class Mobd
{
    /// <summary>How many earlier samples it takes to tell whether the last value was a peak.</summary>
    public const int Reach = 5;

    public static double At(ReadOnlySpan<float> x, int n) =>
        Math.Abs((double)(x[n] - x[n - 1]) * (x[n - 1] - x[n - 2]) * (x[n - 2] - x[n - 3])) / 8;

    /// <summary>Whether the value before sample <paramref name="n"/> was a local maximum.</summary>
    public static bool FollowsPeak(ReadOnlySpan<float> x, int n) => At(x, n - 1) > At(x, n - 2) && At(x, n - 1) >= At(x, n);

    /// <summary>
    /// The factor that brings differences to where their product is 1 at the threshold. A cube of nanovolts
    /// stated in volts would otherwise be too small for a float.
    /// </summary>
    public static float GainFor(double threshold) => (float)(1 / Math.Cbrt(8 * threshold));

    /// <summary>The scalar twin of <see cref="Count"/>.</summary>
    public static MobdCount CountScalar(in Hop hop, double threshold)
    {
        var x = hop.Padded;
        var peaks = 0;
        var allPeaks = 0;
        for (var n = Hop.History; n < Hop.History + hop.Length; n++)
        {
            if (FollowsPeak(x, n))
            {
                allPeaks++;
                peaks += At(x, n - 1) > threshold ? 1 : 0;
            }
        }

        return new MobdCount(peaks, allPeaks);
    }

    /// <summary>The scalar twin of <see cref="Travel"/>.</summary>
    public static float TravelScalar(in Hop hop)
    {
        var travel = 0f;
        for (var n = Hop.History; n < Hop.History + hop.Length; n++)
        {
            travel += Math.Abs(hop.Padded[n] - hop.Padded[n - 1]);
        }

        return travel;
    }

    /// <param name="gain">From <see cref="GainFor"/>; with 0 no peak passes.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static MobdCount Count(in Hop hop, float gain)
    {
        var x = hop.Padded;
        nint end = Hop.History + hop.Length;
        Lanes.RequireRoom(x.Length, (int)end);
        var gains = Vector256.Create(gain);
        var peaks = 0;
        var allPeaks = 0;

        // The steps that lead to the earlier samples. The first of those has none, and is not needed.
        var earlier = Vector256.Shuffle(Steps(x, 1), Vector256.Create(0, 0, 1, 2, 3, 4, 5, 6));
        for (nint n = Hop.History; n < end; n += Lanes.Count)
        {
            var d0 = Steps(x, n);
            Vector256<float> d1, d2, d3, d4;
            if (Avx512F.VL.IsSupported)
            {
                // Shifting the steps that are known is quicker than working them out again.
                d1 = Avx512F.VL.AlignRight32(d0.AsInt32(), earlier.AsInt32(), Lanes.Count - 1).AsSingle();
                d2 = Avx512F.VL.AlignRight32(d0.AsInt32(), earlier.AsInt32(), Lanes.Count - 2).AsSingle();
                d3 = Avx512F.VL.AlignRight32(d0.AsInt32(), earlier.AsInt32(), Lanes.Count - 3).AsSingle();
                d4 = Avx512F.VL.AlignRight32(d0.AsInt32(), earlier.AsInt32(), Lanes.Count - 4).AsSingle();
                earlier = d0;
            }
            else
            {
                d1 = Steps(x, n - 1);
                d2 = Steps(x, n - 2);
                d3 = Steps(x, n - 3);
                d4 = Steps(x, n - 4);
            }

            // Neighbouring products share two factors, so comparing them needs only the third.
            var isPeak = Vector256.GreaterThan(d1, d4) & Vector256.GreaterThanOrEqual(d3, d0)
                & Vector256.GreaterThan(Vector256.MinNative(d2, d3), Vector256<float>.Zero);
            var passes = Vector256.GreaterThan(d1 * gains * (d2 * gains) * (d3 * gains), Vector256<float>.One);
            var inHop = (1u << Math.Min((int)(end - n), Lanes.Count)) - 1;
            var peakBits = isPeak.ExtractMostSignificantBits() & inHop;
            allPeaks += BitOperations.PopCount(peakBits);
            peaks += BitOperations.PopCount(peakBits & passes.ExtractMostSignificantBits());
        }

        return new MobdCount(peaks, allPeaks);
    }

    /// <summary>The sum of the absolute differences between neighbouring samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Travel(in Hop hop)
    {
        var x = hop.Padded;
        nint end = Hop.History + hop.Length;
        Lanes.RequireRoom(x.Length, (int)end);
        var travel = Vector256<float>.Zero;
        for (nint n = Hop.History; n < end; n += Lanes.Count)
        {
            travel += Steps(x, n) & Lanes.First(end - n);
        }

        var half = travel.GetLower() + travel.GetUpper();
        return half[0] + half[1] + (half[2] + half[3]);
    }

    /// <summary>The size of the step that leads to sample <paramref name="n"/>, and to each of the next seven.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Steps(ReadOnlySpan<float> x, nint n) => Vector256.Abs(Lanes.Load(x, n) - Lanes.Load(x, n - 1));
}
