using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Filtering;

/// <summary>
/// Four biquads with a zero at 0 Hz, recast so that they run eight samples at a time in one vector. The input is first differenced,
/// which removes any offset exactly. The rest is split by partial fractions into four decaying phasors, the modes, whose real parts
/// add up to the output. Phasors lose no precision when the poles crowd together, as a biquad's state does, so floats are enough.
/// </summary>
internal sealed class ModalFilter
{
    private const int Block = Lanes.Count;

    // For each length of block: three matrices of eight vectors, then the two that turn the modes.
    private const int OutputsFromSteps = 0;
    private const int OutputsFromModes = Block;
    private const int ModesFromSteps = 2 * Block;
    private const int ModesFromModes = 3 * Block;
    private const int VectorsPerLength = (3 * Block) + 2;

    private readonly Complex[] _poles;
    private readonly Complex[] _residues;
    private readonly AlignedTable<Vector256<float>> _table;

    /// <param name="sections">Four, each with a pair of complex poles.</param>
    public ModalFilter(Biquad[] sections)
    {
        _poles = Array.ConvertAll(sections, section => PoleOf(section.A1, section.A2));
        _residues = Array.ConvertAll(_poles, pole => 2 * Residue(sections, pole));
        var table = new List<Vector256<float>>();
        for (var length = 1; length <= Block; length++)
        {
            table.AddRange(
                Matrix(
                    (output, step) => output < step ? 0 : Enumerable.Range(0, _poles.Length).Sum(mode => Response(mode, output - step).Real)
                ));
            table.AddRange(Matrix((output, lane) => Turned(lane, output + 1).Real));
            table.AddRange(Matrix((lane, step) => step < length ? Part(Response(lane / 2, length - 1 - step), lane) : 0));
            table.AddRange(Matrix((lane, from) => Part(Turned(from, length), lane))[..2]);
        }

        _table = new(CollectionsMarshal.AsSpan(table));
    }

    /// <summary>Filters a run, in blocks that start afresh at each hop. Both spans need room for a vector's overrun.</summary>
    /// <param name="padded">One earlier sample, then those to filter.</param>
    /// <param name="modes">The state: the real and the imaginary part of each mode.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ReadOnlySpan<float> padded, ReadOnlySpan<HopSummary> run, ref Vector256<float> modes, Span<float> output)
    {
        var room = Math.Min(padded.Length - 1, output.Length);
        ref var table = ref MemoryMarshal.GetReference(_table.Items);
        var state = modes;
        nint i = 0;
        foreach (ref readonly var hop in run)
        {
            var end = i + hop.Length;
            Lanes.RequireRoom(room, (int)end);
            for (; i <= end - Block; i += Block)
            {
                var steps = Lanes.Load(padded, i + 1) - Lanes.Load(padded, i);
                Lanes.Store(Filter(steps, ref state, ref Unsafe.Add(ref table, (Block - 1) * VectorsPerLength)), output, i);
            }

            if (i < end)
            {
                // What lies past the last sample is arbitrary, and NaN times zero would still be NaN.
                var steps = (Lanes.Load(padded, i + 1) - Lanes.Load(padded, i)) & Lanes.First(end - i);
                Lanes.Store(Filter(steps, ref state, ref Unsafe.Add(ref table, (end - i - 1) * VectorsPerLength)), output, i);
                i = end;
            }
        }

        modes = state;
    }

    /// <summary>Gives a block's outputs, and moves the modes on.</summary>
    /// <param name="matrices">Those for the block's length.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Filter(Vector256<float> steps, ref Vector256<float> modes, ref Vector256<float> matrices)
    {
        var allSteps = new Swaps(steps);
        var allModes = new Swaps(modes);
        modes = allSteps.Times(ref matrices, ModesFromSteps) + allModes.PairsTimes(ref matrices, ModesFromModes);
        return allSteps.Times(ref matrices, OutputsFromSteps) + allModes.Times(ref matrices, OutputsFromModes);
    }

    private static Complex PoleOf(double a1, double a2) => new(-a1 / 2, Math.Sqrt(a2 - (a1 * a1 / 4)));

    /// <summary>The residue at one pole of the sections' response divided by (1 - 1/z).</summary>
    private static Complex Residue(Biquad[] sections, Complex pole)
    {
        var delay = 1 / pole;
        var residue = 1 / (1 - delay);
        foreach (var (b0, b1, b2, a1, a2) in sections)
        {
            var isOwn = PoleOf(a1, a2) == pole;
            residue *=
                (b0 + (delay * (b1 + (delay * b2)))) / (isOwn ? 1 - (Complex.Conjugate(pole) * delay) : 1 + (delay * (a1 + (delay * a2))));
        }

        return residue;
    }

    private static double Part(Complex value, int lane) => lane % 2 == 0 ? value.Real : value.Imaginary;

    /// <summary>An 8 × 8 matrix as <see cref="Swaps"/> needs it: lane r of vector k is the entry in row r and column r XOR k.</summary>
    private static Vector256<float>[] Matrix(Func<int, int, double> entry)
    {
        var entries = new float[Block * Block];
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] = (float)entry(i % Block, (i % Block) ^ (i / Block));
        }

        return MemoryMarshal.Cast<float, Vector256<float>>(entries).ToArray();
    }

    /// <summary>What a unit step has left in a mode after some samples.</summary>
    private Complex Response(int mode, int samples) => _residues[mode] * Turned(2 * mode, samples);

    /// <summary>What becomes of a unit in one lane of the state after some samples.</summary>
    private Complex Turned(int lane, int samples)
    {
        var value = lane % 2 == 0 ? Complex.One : Complex.ImaginaryOne;
        for (var i = 0; i < samples; i++)
        {
            value *= _poles[lane / 2];
        }

        return value;
    }
}
