using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmgCluster.Analysis.Vectors;

/// <summary>
/// A read-only table that starts on a cache line. In a plain array every other vector would straddle two, and load at half the speed.
/// </summary>
internal readonly struct AlignedTable<T>
    where T : unmanaged
{
    private readonly byte[] _bytes;
    private readonly int _start;
    private readonly int _count;

    public AlignedTable(ReadOnlySpan<T> items)
    {
        var bytes = MemoryMarshal.AsBytes(items);
        _bytes = GC.AllocateArray<byte>(bytes.Length + CacheLines.Bytes, pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_bytes, 0) & (CacheLines.Bytes - 1));
        _count = items.Length;
        bytes.CopyTo(_bytes.AsSpan(_start));
    }

    public ReadOnlySpan<T> Items
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            MemoryMarshal.CreateReadOnlySpan(
                ref Unsafe.As<byte, T>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_bytes), _start)),
                _count);
    }
}
