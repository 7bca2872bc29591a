using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmgCluster.Recordings.Edf;

/// <summary>One signal's header fields, and the line that they draw from stored whole numbers to samples.</summary>
internal sealed record EdfSignal(string Label, int SamplesPerRecord, int SampleBytes)
{
    public string Transducer { get; init; } = "";

    public string Unit { get; init; } = "";

    public string Prefilter { get; init; } = "";

    public (double Minimum, double Maximum) Physical { get; init; } = (-1, 1);

    public (double Minimum, double Maximum) Digital { get; init; } = (Lowest(SampleBytes), -1 - Lowest(SampleBytes));

    /// <summary>Where its samples start within a record, in bytes.</summary>
    public long Offset { get; init; }

    /// <summary>
    /// What a writer stores where it has no sample: a number at the signal's baseline, so that other programs draw a flat line.
    /// </summary>
    public int Filler { get; init; }

    /// <summary>Whether <see cref="Filler"/> marks lost samples, so that no other sample may be stored as it.</summary>
    public bool ReservesFiller { get; init; }

    public bool HoldsAnnotations =>
        Label.Equals("EDF Annotations", StringComparison.OrdinalIgnoreCase)
        || Label.Equals("BDF Annotations", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// False where a range is empty or unreadable, as a dummy channel's often is. The stored numbers then stand for themselves.
    /// </summary>
    public bool IsScaled => Math.Abs(Gain) is > 1e-35 and < 1e28 && Math.Abs(Physical.Minimum - (Digital.Minimum * Gain)) < 1e35;

    private double Gain => (Physical.Maximum - Physical.Minimum) / (Digital.Maximum - Digital.Minimum);

    /// <summary>The lowest number that can be stored. In our own files it is below the digital range.</summary>
    public static int Lowest(int sampleBytes) => -1 << ((8 * sampleBytes) - 1);

    /// <summary>Where a sample lies among the stored numbers, before rounding.</summary>
    public double Place(double sample) => ((sample - Physical.Minimum) / Gain) + Digital.Minimum;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(ReadOnlySpan<byte> bytes, Span<float> samples, int? lostCode)
    {
        var (gain, zero) = IsScaled ? (Gain, Physical.Minimum - (Digital.Minimum * Gain)) : (1, 0);
        var lost = lostCode ?? int.MinValue;
        if (SampleBytes == 2)
        {
            var words = MemoryMarshal.Cast<byte, short>(bytes)[..samples.Length];
            var isPlain = BitConverter.IsLittleEndian && !(lostCode is not null && words.Contains((short)lost));
            for (var i = isPlain ? DecodeLanes(words, samples, gain, zero) : 0; i < samples.Length; i++)
            {
                int stored = BitConverter.IsLittleEndian ? words[i] : BinaryPrimitives.ReverseEndianness(words[i]);
                samples[i] = stored == lost ? float.NaN : (float)((stored * gain) + zero);
            }

            return;
        }

        for (var i = 0; i < samples.Length; i++)
        {
            var stored = bytes[3 * i] | (bytes[(3 * i) + 1] << 8) | ((sbyte)bytes[(3 * i) + 2] << 16);
            samples[i] = stored == lost ? float.NaN : (float)((stored * gain) + zero);
        }
    }

    /// <summary>
    /// Fills <paramref name="bytes"/>. Beyond the samples it repeats the last one, which draws no step in a program that shows the padding.
    /// </summary>
    public void Encode(ReadOnlySpan<float> samples, Span<byte> bytes)
    {
        // The last sample is left to the plain loop, which repeats it.
        var done = EncodeLanes(samples[..Math.Max(0, Math.Min(samples.Length, bytes.Length / SampleBytes) - 1)], bytes);
        EncodeScalar(samples[done..], bytes[(done * SampleBytes)..]);
    }

    /// <summary>The plain twin of <see cref="Encode"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EncodeScalar(ReadOnlySpan<float> samples, Span<byte> bytes)
    {
        var scale = 1 / Gain;
        var stored = Filler;
        for (int i = 0, at = 0; at < bytes.Length; i++)
        {
            if (i < samples.Length)
            {
                stored = float.IsFinite(samples[i]) ? Round(((samples[i] - Physical.Minimum) * scale) + Digital.Minimum) : Filler;
            }

            for (var shift = 0; shift < 8 * SampleBytes; shift += 8)
            {
                bytes[at++] = (byte)(stored >> shift);
            }
        }
    }

    private int Round(double place)
    {
        var nearest = (int)Math.Clamp(Math.Round(place), Digital.Minimum, Digital.Maximum);
        return ReservesFiller && nearest == Filler ? nearest + (place < nearest ? -1 : 1) : nearest;
    }

    /// <summary>
    /// Encodes whole vectors, and returns how many samples that covers. It may write over the bytes of the sample after them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EncodeLanes(ReadOnlySpan<float> samples, Span<byte> bytes)
    {
        var scale = new Vector<double>(1 / Gain);
        var physicalLeast = new Vector<double>(Physical.Minimum);
        var least = new Vector<double>(Digital.Minimum);
        var most = new Vector<double>(Digital.Maximum);
        var parts = MemoryMarshal.Cast<float, Vector<float>>(samples);
        Span<int> stored = stackalloc int[Vector<int>.Count];
        for (var i = 0; i < parts.Length; i++)
        {
            var room = bytes[(i * stored.Length * SampleBytes)..];
            Vector.Widen(parts[i], out var low, out var high);
            var nearest = Vector.ConvertToInt32Native(Vector.Narrow(
                Vector.ClampNative(Vector.Round(((low - physicalLeast) * scale) + least), least, most),
                Vector.ClampNative(Vector.Round(((high - physicalLeast) * scale) + least), least, most)));
            if (!Vector.AllWhereAllBitsSet(Vector.IsFinite(parts[i])) || (ReservesFiller && Vector.Any(nearest, Filler)))
            {
                EncodeScalar(samples.Slice(i * stored.Length, stored.Length), room[..(stored.Length * SampleBytes)]);
                continue;
            }

            // Each number's spare high bytes are overwritten by the next.
            nearest.CopyTo(stored);
            for (var lane = 0; lane < stored.Length; lane++)
            {
                BinaryPrimitives.WriteInt32LittleEndian(room[(lane * SampleBytes)..], stored[lane]);
            }
        }

        return parts.Length * stored.Length;
    }

    /// <summary>Decodes whole vectors to the same bits as the plain loop, and returns how many samples that covers.</summary>
    private static int DecodeLanes(ReadOnlySpan<short> words, Span<float> samples, double gain, double zero)
    {
        var stored = MemoryMarshal.Cast<short, Vector<short>>(words);
        var decoded = MemoryMarshal.Cast<float, Vector<float>>(samples);
        var gains = new Vector<double>(gain);
        var zeros = new Vector<double>(zero);
        for (var i = 0; i < 2 * stored.Length; i++)
        {
            var whole = Vector.ConvertToSingle(i % 2 == 0 ? Vector.WidenLower(stored[i / 2]) : Vector.WidenUpper(stored[i / 2]));
            decoded[i] = Vector.Narrow((Vector.WidenLower(whole) * gains) + zeros, (Vector.WidenUpper(whole) * gains) + zeros);
        }

        return stored.Length * Vector<short>.Count;
    }
}
