using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EmgCluster.Analysis.Vectors;

/// <summary>
/// Vector steps that give the same bits on every processor. The kernels use vectors of a fixed width, which the runtime splits
/// where the hardware's are narrower, and only operations that IEEE 754 defines exactly; sums are taken in a fixed order.
/// </summary>
internal static class Lanes
{
    /// <summary>The lanes of a <see cref="Vector256{T}"/> of floats.</summary>
    public const int Count = 8;

    /// <summary>The mask of a whole vector, which costs nothing where it is inlined. Kernels mask only their last, partial one.</summary>
    public static Vector256<float> All => Vector256<float>.AllBitsSet;

    /// <summary>Loads with no bounds check: the caller has checked the span's length once, outside its loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Load(ReadOnlySpan<float> values, nint index) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);

    /// <summary>Stores with no bounds check, as <see cref="Load"/> loads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector256<float> vector, Span<float> values, nint index) =>
        vector.StoreUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);

    /// <summary>
    /// Throws unless whole vectors can be taken from a span of <paramref name="length"/> until <paramref name="count"/> values are covered.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireRoom(int length, int count)
    {
        if (length < count + Count - 1)
        {
            Throw();
        }

        static void Throw() => throw new ArgumentException("The span has no room for a vector's overrun.");
    }

    /// <summary>All bits set in the first <paramref name="count"/> lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> First(nint count) => Vector256.LessThan(Vector256<int>.Indices, Vector256.Create((int)count)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Vector256<float> vector)
    {
        var four = vector.GetLower() + vector.GetUpper();
        var two = four + Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1));
        return two.ToScalar() + two.GetElement(1);
    }

    /// <summary>The sum of the first <paramref name="count"/> values. The span needs room for a vector's overrun.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(ReadOnlySpan<float> values, int count)
    {
        RequireRoom(values.Length, count);
        Vector256<float> sum = default;
        nint i = 0;
        for (; i <= count - Count; i += Count)
        {
            sum += Load(values, i);
        }

        return Sum(i < count ? sum + (Load(values, i) & First(count - i)) : sum);
    }

    /// <summary>The largest lane. No lane may be negative, so that their bits order them as integers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(Vector256<float> vector)
    {
        var four = Vector128.Max(vector.GetLower().AsInt32(), vector.GetUpper().AsInt32());
        var two = Vector128.Max(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Max(two, Vector128.Shuffle(two, Vector128.Create(1, 0, 3, 2))).AsSingle().ToScalar();
    }
}
