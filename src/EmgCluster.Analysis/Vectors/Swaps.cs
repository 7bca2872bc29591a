using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EmgCluster.Analysis.Vectors;

/// <summary>
/// A vector in its eight orders in which lane r holds lane r XOR k. Between them they bring every lane to every place, so a matrix
/// product needs no broadcast, and only one shuffle that crosses the halves.
/// </summary>
internal readonly struct Swaps
{
    private readonly Half _same;
    private readonly Half _crossed;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Swaps(Vector256<float> vector)
    {
        _same = new Half(vector);
        _crossed = new Half(Vector256.IsHardwareAccelerated
            ? Vector256.Shuffle(vector.AsDouble(), Vector256.Create(2L, 3, 0, 1)).AsSingle()
            : Vector256.Create(vector.GetUpper(), vector.GetLower()));
    }

    /// <param name="matrix">Where in the table its eight vectors begin. Lane r of vector k is the entry in row r and column r XOR k.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Times(ref Vector256<float> table, nint matrix) =>
        _same.Times(ref table, matrix) + _crossed.Times(ref table, matrix + 4);

    /// <summary>As <see cref="Times"/>, for a matrix that mixes only neighbouring pairs of lanes, and so has two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> PairsTimes(ref Vector256<float> table, nint matrix) => _same.PairsTimes(ref table, matrix);

    private readonly struct Half
    {
        private readonly Vector256<float> _0, _1, _2, _3;

        /// <summary>Without 256-bit registers, a shuffle of the whole vector would be done lane by lane.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Half(Vector256<float> vector)
        {
            _0 = vector;
            if (Vector256.IsHardwareAccelerated)
            {
                _1 = Vector256.Shuffle(vector, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6));
                _2 = Vector256.Shuffle(vector, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5));
                _3 = Vector256.Shuffle(vector, Vector256.Create(3, 2, 1, 0, 7, 6, 5, 4));
            }
            else
            {
                _1 = ShuffleHalves(vector, Vector128.Create(1, 0, 3, 2));
                _2 = ShuffleHalves(vector, Vector128.Create(2, 3, 0, 1));
                _3 = ShuffleHalves(vector, Vector128.Create(3, 2, 1, 0));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<float> PairsTimes(ref Vector256<float> table, nint matrix) =>
            Vector256.FusedMultiplyAdd(_1, Unsafe.Add(ref table, matrix + 1), _0 * Unsafe.Add(ref table, matrix));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<float> Times(ref Vector256<float> table, nint matrix)
        {
            var sum = PairsTimes(ref table, matrix);
            sum = Vector256.FusedMultiplyAdd(_2, Unsafe.Add(ref table, matrix + 2), sum);
            return Vector256.FusedMultiplyAdd(_3, Unsafe.Add(ref table, matrix + 3), sum);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector256<float> ShuffleHalves(Vector256<float> vector, Vector128<int> order) =>
            Vector256.Create(Vector128.Shuffle(vector.GetLower(), order), Vector128.Shuffle(vector.GetUpper(), order));
    }
}
