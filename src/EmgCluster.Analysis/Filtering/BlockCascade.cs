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
                _stateFromState[i + 1][column] = Column.Of(state);
            }

            _outputFromState[column] = Column.Of(outputs);
            Array.Clear(state);
            for (var i = 0; i < Block; i++)
            {
                outputs[i] = Biquad.Step(sections, state, i == column ? 1 : 0);
            }

            (_outputFromInput[column], _stateFromInput[column]) = (Column.Of(outputs), Column.Of(state));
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
            var samples = Lanes.Load(input, i);
            new Column(Vector256.WidenLower(samples) - Vector256.Create(offset), Vector256.WidenUpper(samples) - Vector256.Create(offset)).Store(ref x);
            var length = Math.Min(Block, count - i);
            Column outputs = default, next = default;
            for (var j = 0; j < length; j++)
            {
                var sample = Vector256.Create(Unsafe.Add(ref x, j));
                outputs = outputs.Plus(in _outputFromInput[j], sample);
                next = next.Plus(in _stateFromInput[j + Block - length], sample);
            }

            ref readonly var stateFromState = ref _stateFromState[length];
            for (var j = 0; j < StateLength; j++)
            {
                var value = Vector256.Create(Unsafe.Add(ref s, j));
                outputs = outputs.Plus(in _outputFromState[j], value);
                next = next.Plus(in stateFromState[j], value);
            }

            next.Store(ref s);
            Lanes.Store(Vector256.Narrow(outputs.Lower, outputs.Upper), output, i);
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

    /// <summary>Eight values in two vectors. A <see cref="Vector512{T}"/> is slower than scalar code where the hardware lacks it.</summary>
    private readonly struct Column(Vector256<double> lower, Vector256<double> upper)
    {
        public readonly Vector256<double> Lower = lower;
        public readonly Vector256<double> Upper = upper;

        public static Column Of(ReadOnlySpan<double> values) => new(Vector256.Create(values), Vector256.Create(values[Vector256<double>.Count..]));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Column Plus(in Column column, Vector256<double> times) =>
            new(Vector256.FusedMultiplyAdd(column.Lower, times, Lower), Vector256.FusedMultiplyAdd(column.Upper, times, Upper));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(ref double first)
        {
            Lower.StoreUnsafe(ref first);
            Upper.StoreUnsafe(ref first, (nuint)Vector256<double>.Count);
        }
    }

    [InlineArray(Block)]
    private struct Columns
    {
        private Column _first;
    }

    [InlineArray(Block)]
    private struct Inputs
    {
        private double _first;
    }
}
