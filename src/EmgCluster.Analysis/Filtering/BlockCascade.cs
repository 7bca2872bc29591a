using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Filtering;

/// <summary>
/// Four biquads as one linear system with eight states, run eight samples at a time: outputs = C·state + D·inputs, and
/// next state = A·state + B·inputs. That trades the recursion's long chain of dependent steps for independent vector products.
/// </summary>
internal sealed class BlockCascade
{
    public const int StateLength = 8;
    private const int Block = 8;

    private readonly Biquad[] _sections;
    private readonly Columns[] _stateFromState = new Columns[Block + 1];
    private Columns _outputFromState;
    private Columns _outputFromInput;
    private Columns _stateFromInput;

    /// <summary>Finds each column of the matrices by running the sections from a unit state or a unit input.</summary>
    public BlockCascade(Biquad[] sections)
    {
        _sections = sections;
        for (var column = 0; column < Block; column++)
        {
            var (state, outputs) = (new double[StateLength], new double[Block]);
            state[column] = 1;
            for (var i = 0; i < Block; i++)
            {
                outputs[i] = Biquad.Step(sections, state, 0);
                _stateFromState[i + 1][column] = Vector512.Create(state);
            }

            _outputFromState[column] = Vector512.Create(outputs);
            Array.Clear(state);
            for (var i = 0; i < Block; i++)
            {
                outputs[i] = Biquad.Step(sections, state, i == column ? 1 : 0);
            }

            (_outputFromInput[column], _stateFromInput[column]) = (Vector512.Create(outputs), Vector512.Create(state));
        }
    }

    /// <summary>Filters <paramref name="count"/> samples less <paramref name="offset"/>. Both spans need room for a vector's overrun.</summary>
    public void Run(ReadOnlySpan<float> input, int count, double offset, Span<double> state, Span<float> output)
    {
        Lanes.RequireRoom(Math.Min(input.Length, output.Length), count);
        ref var s = ref MemoryMarshal.GetReference(state[..StateLength]);
        var block = default(Inputs);
        ref var x = ref block[0];
        for (var i = 0; i < count; i += Block)
        {
            (Vector512.WidenLower(Lanes.Load(input, i).ToVector512Unsafe()) - Vector512.Create(offset)).StoreUnsafe(ref x);
            var length = Math.Min(Block, count - i);
            Vector512<double> outputs = default, next = default;
            if (length == Block)
            {
                (outputs, next) = (Product(in _outputFromInput, ref x), Product(in _stateFromInput, ref x));
            }
            else
            {
                for (var j = 0; j < length; j++)
                {
                    var sample = Vector512.Create(block[j]);
                    outputs = Vector512.FusedMultiplyAdd(_outputFromInput[j], sample, outputs);
                    next = Vector512.FusedMultiplyAdd(_stateFromInput[j + Block - length], sample, next);
                }
            }

            outputs += Product(in _outputFromState, ref s);
            (next + Product(in _stateFromState[length], ref s)).StoreUnsafe(ref s);
            Lanes.Store(Vector256.Narrow(outputs.GetLower(), outputs.GetUpper()), output, i);
        }
    }

    /// <summary>The scalar twin of <see cref="Run"/>.</summary>
    public void RunScalar(ReadOnlySpan<float> input, int count, double offset, Span<double> state, Span<float> output)
    {
        for (var i = 0; i < count; i++)
        {
            output[i] = (float)Biquad.Step(_sections, state, input[i] - offset);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Product(in Columns matrix, ref double vector)
    {
        var even = matrix[0] * Vector512.Create(vector);
        var odd = matrix[1] * Vector512.Create(Unsafe.Add(ref vector, 1));
        even = Vector512.FusedMultiplyAdd(matrix[2], Vector512.Create(Unsafe.Add(ref vector, 2)), even);
        odd = Vector512.FusedMultiplyAdd(matrix[3], Vector512.Create(Unsafe.Add(ref vector, 3)), odd);
        even = Vector512.FusedMultiplyAdd(matrix[4], Vector512.Create(Unsafe.Add(ref vector, 4)), even);
        odd = Vector512.FusedMultiplyAdd(matrix[5], Vector512.Create(Unsafe.Add(ref vector, 5)), odd);
        even = Vector512.FusedMultiplyAdd(matrix[6], Vector512.Create(Unsafe.Add(ref vector, 6)), even);
        odd = Vector512.FusedMultiplyAdd(matrix[7], Vector512.Create(Unsafe.Add(ref vector, 7)), odd);
        return even + odd;
    }

    [InlineArray(Block)]
    private struct Columns
    {
        private Vector512<double> _first;
    }

    [InlineArray(Block)]
    private struct Inputs
    {
        private double _first;
    }
}
