using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace EmgCluster.Analysis.Vectors;

/// <summary>Helps the processor's cache. Nothing here changes a result.</summary>
internal static unsafe class CacheLines
{
    public const int Bytes = 64;

    public const int Floats = Bytes / sizeof(float);

    /// <summary>The part of some room on the stack that starts on a cache line. It is up to <see cref="Floats"/> shorter.</summary>
    public static Span<float> Aligned(Span<float> room) =>
        room[((int)(-(nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(room)) & (Bytes - 1)) / sizeof(float))..];

    /// <summary>Asks for a value's cache lines, and does not wait for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(in T value)
        where T : unmanaged => Prefetch(in value, 1);

    /// <summary>
    /// The same for <paramref name="count"/> values in a row. A prefetch never faults, so they need be neither pinned nor all there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(in T first, int count)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            var start = (byte*)Unsafe.AsPointer(in first);
            var length = count * sizeof(T);
            for (var offset = 0; offset < length; offset += Bytes)
            {
                Sse.Prefetch0(start + offset);
            }

            Sse.Prefetch0(start + length - 1);
        }
    }
}
