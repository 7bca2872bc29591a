using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmgCluster.Storage.Samples;

/// <summary>
/// Rice codes for whole numbers that are mostly small, as bits from the lowest of each byte up. 0, -1, 1, -2 are first folded to 0, 1, 2,
/// 3. Each block of 32 starts with five bits: 0 if all its numbers are 0, or else k + 1. Then come the lowest k bits of each number, and
/// then the rest of each in unary: that many 0 bits and a 1. Keeping the two parts apart lets each be read without waiting for the other.
/// </summary>
internal static class RiceCode
{
    /// <summary>Short enough to follow the rise of a contraction, and long enough that its five bits cost little.</summary>
    private const int BlockLength = 32;
    private const int ParameterBits = 5;
    private const int MostLowBits = 30;

    /// <summary>A load of eight bytes gives at least this many bits, wherever in a byte it starts.</summary>
    private const int WordBits = 56;

    /// <summary>
    /// The room that <see cref="Write"/> needs. With its choice of k, the unary parts of a block come to at most four bits a number.
    /// </summary>
    public static int MostBytes(int count) => (5 * count) + (2 * sizeof(ulong));

    /// <summary>Returns the number of bytes written. The numbers are used up.</summary>
    public static int Write(Span<int> numbers, Span<byte> bytes)
    {
        Fold(numbers);
        var writer = new BitWriter(bytes);
        for (var start = 0; start < numbers.Length; start += BlockLength)
        {
            var block = numbers.Slice(start, Math.Min(BlockLength, numbers.Length - start));
            var sum = Sum(block);
            if (sum == 0)
            {
                writer.Put(0, ParameterBits);
                continue;
            }

            var lowBits = Math.Min(BitOperations.Log2(sum / (uint)block.Length), MostLowBits);
            writer.Put((uint)lowBits + 1, ParameterBits);
            WriteLowParts(block, lowBits, ref writer);
            WriteUnaryParts(block, lowBits, ref writer);
        }

        return writer.Length;
    }

    /// <summary>Fills <paramref name="numbers"/>, and returns the number of bytes that they took.</summary>
    /// <exception cref="InvalidDataException">The bytes end too soon.</exception>
    public static int Read(ReadOnlySpan<byte> bytes, Span<int> numbers)
    {
        var position = 0;
        for (var start = 0; start < numbers.Length; start += BlockLength)
        {
            var block = numbers.Slice(start, Math.Min(BlockLength, numbers.Length - start));
            var lowBits = (int)(WordAt(bytes, position) & ((1 << ParameterBits) - 1)) - 1;
            position += ParameterBits;
            if (lowBits < 0)
            {
                block.Clear();
                continue;
            }

            position = ReadLowParts(bytes, position, lowBits, block);
            position = ReadUnaryParts(bytes, position, lowBits, block);
        }

        Unfold(numbers);
        var length = (position + 7) / 8;
        return length <= bytes.Length ? length : throw new InvalidDataException();
    }

    private static ulong Sum(ReadOnlySpan<int> block)
    {
        var sums = Vector<ulong>.Zero;
        var parts = MemoryMarshal.Cast<int, Vector<uint>>(block);
        foreach (var part in parts)
        {
            Vector.Widen(part, out var low, out var high);
            sums += low + high;
        }

        var sum = Vector.Sum(sums);
        foreach (var number in block[(parts.Length * Vector<uint>.Count)..])
        {
            sum += (uint)number;
        }

        return sum;
    }

    // Here and below, four numbers share one word wherever they fit, and the plain loop behind takes the rest.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteLowParts(ReadOnlySpan<int> block, int lowBits, ref BitWriter writer)
    {
        var mask = (1UL << lowBits) - 1;
        for (; 4 * lowBits <= WordBits && block.Length >= 4; block = block[4..])
        {
            var word = (uint)block[3] & mask;
            word = (word << lowBits) | ((uint)block[2] & mask);
            word = (word << lowBits) | ((uint)block[1] & mask);
            word = (word << lowBits) | ((uint)block[0] & mask);
            writer.Put(word, 4 * lowBits);
        }

        foreach (var number in block)
        {
            writer.Put((uint)number & mask, lowBits);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteUnaryParts(ReadOnlySpan<int> block, int lowBits, ref BitWriter writer)
    {
        for (; block.Length >= 4; block = block[4..])
        {
            var first = block[0] >>> lowBits;
            var second = first + 1 + (block[1] >>> lowBits);
            var third = second + 1 + (block[2] >>> lowBits);
            var fourth = third + 1 + (block[3] >>> lowBits);
            if (fourth >= WordBits)
            {
                break;
            }

            writer.Put((1UL << first) | (1UL << second) | (1UL << third) | (1UL << fourth), fourth + 1);
        }

        foreach (var number in block)
        {
            var zeros = number >>> lowBits;
            for (; zeros >= WordBits; zeros -= WordBits)
            {
                writer.Put(0, WordBits);
            }

            writer.Put(1UL << zeros, zeros + 1);
        }
    }

    private static int ReadLowParts(ReadOnlySpan<byte> bytes, int position, int lowBits, Span<int> block)
    {
        var mask = (1u << lowBits) - 1;
        for (; 4 * lowBits <= WordBits && block.Length >= 4; block = block[4..], position += 4 * lowBits)
        {
            var word = WordAt(bytes, position);
            block[0] = (int)(word & mask);
            block[1] = (int)((word >>= lowBits) & mask);
            block[2] = (int)((word >>= lowBits) & mask);
            block[3] = (int)((word >> lowBits) & mask);
        }

        for (var i = 0; i < block.Length; i++, position += lowBits)
        {
            block[i] = (int)(WordAt(bytes, position) & mask);
        }

        return position;
    }

    private static int ReadUnaryParts(ReadOnlySpan<byte> bytes, int position, int lowBits, Span<int> block)
    {
        const ulong WordMask = (1UL << WordBits) - 1;
        var wordStart = position;
        var word = WordAt(bytes, wordStart) & WordMask;
        for (var i = 0; i < block.Length; i++)
        {
            while (word == 0)
            {
                wordStart += WordBits;
                word = wordStart / 8 < bytes.Length ? WordAt(bytes, wordStart) & WordMask : throw new InvalidDataException();
            }

            var one = wordStart + BitOperations.TrailingZeroCount(word);
            word &= word - 1;
            block[i] |= (one - position) << lowBits;
            position = one + 1;
        }

        return position;
    }

    /// <summary>The bits from a position on, with zeros past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WordAt(ReadOnlySpan<byte> bytes, int position)
    {
        var first = position >> 3;
        return (first + sizeof(ulong) <= bytes.Length ? BinaryPrimitives.ReadUInt64LittleEndian(bytes[first..]) : LastBytes(bytes, first))
            >> (position & 7);
    }

    private static ulong LastBytes(ReadOnlySpan<byte> bytes, int first)
    {
        var word = 0UL;
        for (var i = first; i < bytes.Length; i++)
        {
            word |= (ulong)bytes[i] << (8 * (i - first));
        }

        return word;
    }

    private static void Fold(Span<int> numbers)
    {
        var i = 0;
        for (; i + Vector<int>.Count <= numbers.Length; i += Vector<int>.Count)
        {
            var signed = new Vector<int>(numbers[i..]);
            ((signed << 1) ^ (signed >> 31)).CopyTo(numbers[i..]);
        }

        for (; i < numbers.Length; i++)
        {
            numbers[i] = (numbers[i] << 1) ^ (numbers[i] >> 31);
        }
    }

    private static void Unfold(Span<int> numbers)
    {
        var i = 0;
        for (; i + Vector<int>.Count <= numbers.Length; i += Vector<int>.Count)
        {
            var folded = new Vector<int>(numbers[i..]);
            ((folded >>> 1) ^ -(folded & Vector<int>.One)).CopyTo(numbers[i..]);
        }

        for (; i < numbers.Length; i++)
        {
            numbers[i] = (numbers[i] >>> 1) ^ -(numbers[i] & 1);
        }
    }

    private ref struct BitWriter(Span<byte> bytes)
    {
        private readonly Span<byte> _bytes = bytes;
        private int _wholeBytes;
        private ulong _pending;
        private int _pendingBits;

        public readonly int Length => _wholeBytes + (_pendingBits > 0 ? 1 : 0);

        /// <summary>
        /// Adds up to <see cref="WordBits"/> bits.
        /// It always stores eight bytes, which costs less than a branch that is often guessed wrong.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Put(ulong bits, int count)
        {
            _pending |= bits << _pendingBits;
            _pendingBits += count;
            BinaryPrimitives.WriteUInt64LittleEndian(_bytes[_wholeBytes..], _pending);
            _wholeBytes += _pendingBits >> 3;
            _pending >>= _pendingBits & ~7;
            _pendingBits &= 7;
        }
    }
}
