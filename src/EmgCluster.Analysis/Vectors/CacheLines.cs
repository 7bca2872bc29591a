using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmgCluster.Analysis.Vectors;

/// <summary>Helps the processor's cache. Nothing here changes a result.</summary>
internal static unsafe class CacheLines
{
    public const int Bytes = 64;

    public const int Floats = Bytes / sizeof(float);

    /// <summary>The part of some room on the stack that starts on a cache line. It is up to <see cref="Floats"/> shorter.</summary>
    public static Span<float> Aligned(Span<float> room) =>
        room[((int)(-(nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(room)) & (Bytes - 1)) / sizeof(float))..];
}
