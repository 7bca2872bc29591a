using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Spectra;

/// <summary>
/// The Hann-windowed power density of a power-of-two number of samples. The real samples are packed into half as many complex
/// ones, which go through Stockham's self-sorting FFT. MathNet's FFT, the scalar twin, allocates and takes many times as long.
/// </summary>
internal sealed class Periodogram
{
    private const double HighestHz = 500;

    private static readonly DesignCache<(int Length, double RateHz), Periodogram> Designs = new(key => new Periodogram(
        key.Length,
        key.RateHz));

    // Complex arrays hold all their real parts, then all their imaginary parts. A spare vector after each lets bin 0 find its mirror.
    private readonly int _points;
    private readonly int _imaginary;
    private readonly float[] _window;
    private readonly AlignedTable<float>[] _twiddles;
    private readonly float[] _unpacking;

    private Periodogram(int length, double rateHz)
    {
        (_points, _imaginary) = (length / 2, (length / 2) + Lanes.Count);
        BinHz = rateHz / length;
        BinCount = Math.Min(_points, (int)Math.Ceiling(HighestHz / BinHz / Lanes.Count) * Lanes.Count);

        // The window carries the density's scale, and the half that unpacking needs. Its squares sum to 3/8 of its length.
        var scale = Math.Sqrt(2 / (rateHz * 0.375 * length)) / 2;
        _window = [.. Enumerable.Range(0, length).Select(i => (float)(scale * (0.5 - (0.5 * double.CosPi(2.0 * i / length)))))];
        _twiddles =
        [
            .. Enumerable
                .Range(0, BitOperations.Log2((uint)_points))
                .Select(stage => new AlignedTable<float>(Turns(_points / 2, i => 2.0 * (i >> stage << stage) / _points))),
        ];
        _unpacking = Turns(_points, k => (double)k / _points);
    }

    public double BinHz { get; }

    /// <summary>The bins from 0 Hz up to about 500 Hz or the Nyquist frequency; a multiple of eight.</summary>
    public int BinCount { get; }

    public static Periodogram For(int length, double rateHz) => Designs.Get((length, rateHz));

    [SkipLocalsInit]
    public void Compute(ReadOnlySpan<float> samples, Span<float> power)
    {
        var room = CacheLines.Aligned(stackalloc float[(4 * _imaginary) + CacheLines.Floats]);
        var from = room[..(2 * _imaginary)];
        var to = room.Slice(from.Length, from.Length);
        Pack(samples[.._window.Length], from);
        for (var stage = 0; stage < _twiddles.Length; stage++)
        {
            Butterflies(from, to, _twiddles[stage].Items, 1 << stage);
            var done = from;
            from = to;
            to = done;
        }

        (from[_points], from[_imaginary + _points]) = (from[0], from[_imaginary]);
        Unpack(from, power[..BinCount]);
        power[0] /= 2;
    }

    /// <summary>The scalar twin of <see cref="Compute"/>.</summary>
    public void ComputeScalar(ReadOnlySpan<float> samples, Span<float> power)
    {
        var points = new Complex[_window.Length];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = 2.0 * samples[i] * _window[i];
        }

        MathNet.Numerics.IntegralTransforms.Fourier.Forward(points, MathNet.Numerics.IntegralTransforms.FourierOptions.NoScaling);
        for (var k = 0; k < BinCount; k++)
        {
            power[k] = (float)((points[k] * Complex.Conjugate(points[k])).Real / (k == 0 ? 2 : 1));
        }
    }

    private static float[] Turns(int count, Func<int, double> halfTurns) =>
        [
            .. Enumerable.Range(0, count).Select(i => (float)double.CosPi(halfTurns(i))),
            .. Enumerable.Range(0, count).Select(i => (float)-double.SinPi(halfTurns(i))),
        ];

    /// <summary>Takes lanes from two vectors: an index under 8 is a lane of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Pick(Vector256<float> first, Vector256<float> second, Vector256<int> indexes)
    {
        if (Avx512F.VL.IsSupported)
        {
            return Avx512F.VL.PermuteVar8x32x2(first, indexes, second);
        }

        var lanes = indexes & Vector256.Create(Lanes.Count - 1);
        var inFirst = Vector256.Equals(lanes, indexes).AsSingle();
        return Vector256.ConditionalSelect(inFirst, Vector256.ShuffleNative(first, lanes), Vector256.ShuffleNative(second, lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(ReadOnlySpan<float> samples, Span<float> packed)
    {
        var even = Vector256<int>.Indices * 2;
        for (var i = 0; i < _points; i += Lanes.Count)
        {
            var first = Lanes.Load(samples, 2 * i) * Lanes.Load(_window, 2 * i);
            var second = Lanes.Load(samples, (2 * i) + Lanes.Count) * Lanes.Load(_window, (2 * i) + Lanes.Count);
            Lanes.Store(Pick(first, second, even), packed, i);
            Lanes.Store(Pick(first, second, even + Vector256<int>.One), packed, _imaginary + i);
        }
    }

    /// <summary>One stage: sums and turned differences of the two halves, interleaved in runs of <paramref name="run"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Butterflies(ReadOnlySpan<float> from, Span<float> to, ReadOnlySpan<float> twiddles, int run)
    {
        nint half = _points / 2;
        nint imaginary = _imaginary;
        var lower =
            run == 1 ? Vector256.Create(0, 8, 1, 9, 2, 10, 3, 11)
            : run == 2 ? Vector256.Create(0, 1, 8, 9, 2, 3, 10, 11)
            : Vector256.Create(0, 1, 2, 3, 8, 9, 10, 11);
        var upper = lower + Vector256.Create(Lanes.Count / 2);
        nint apart = Math.Max(run, Lanes.Count);
        for (nint i = 0; i < half; i += Lanes.Count)
        {
            var (aReal, aImaginary) = (Lanes.Load(from, i), Lanes.Load(from, imaginary + i));
            var (bReal, bImaginary) = (Lanes.Load(from, half + i), Lanes.Load(from, imaginary + half + i));
            var (cosine, sine) = (Lanes.Load(twiddles, i), Lanes.Load(twiddles, half + i));
            var (sumReal, sumImaginary) = (aReal + bReal, aImaginary + bImaginary);
            var (real, other) = (aReal - bReal, aImaginary - bImaginary);
            var (turnedReal, turnedImaginary) = ((real * cosine) - (other * sine), (real * sine) + (other * cosine));
            if (run < Lanes.Count)
            {
                (sumReal, turnedReal) = (Pick(sumReal, turnedReal, lower), Pick(sumReal, turnedReal, upper));
                (sumImaginary, turnedImaginary) = (Pick(sumImaginary, turnedImaginary, lower), Pick(sumImaginary, turnedImaginary, upper));
            }

            var place = i + (i & -apart);
            Lanes.Store(sumReal, to, place);
            Lanes.Store(sumImaginary, to, imaginary + place);
            Lanes.Store(turnedReal, to, place + apart);
            Lanes.Store(turnedImaginary, to, imaginary + place + apart);
        }
    }

    /// <summary>Parts the spectra of the even and the odd samples by their symmetry, and joins them into that of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unpack(ReadOnlySpan<float> packed, Span<float> power)
    {
        var backwards = Vector256.Create(7, 6, 5, 4, 3, 2, 1, 0);
        for (var k = 0; k < power.Length; k += Lanes.Count)
        {
            var mirror = _points - k - (Lanes.Count - 1);
            var (real, imaginary) = (Lanes.Load(packed, k), Lanes.Load(packed, _imaginary + k));
            var mirrorReal = Vector256.Shuffle(Lanes.Load(packed, mirror), backwards);
            var mirrorImaginary = Vector256.Shuffle(Lanes.Load(packed, _imaginary + mirror), backwards);
            var (oddReal, oddImaginary) = (imaginary + mirrorImaginary, mirrorReal - real);
            var (cosine, sine) = (Lanes.Load(_unpacking, k), Lanes.Load(_unpacking, _points + k));
            var binReal = real + mirrorReal + ((oddReal * cosine) - (oddImaginary * sine));
            var binImaginary = imaginary - mirrorImaginary + ((oddReal * sine) + (oddImaginary * cosine));
            Lanes.Store((binReal * binReal) + (binImaginary * binImaginary), power, k);
        }
    }
}
