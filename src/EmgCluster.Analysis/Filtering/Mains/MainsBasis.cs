using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Filtering.Mains;

/// <summary>The harmonics of one nominal mains frequency over the length of a hop. Those that the rate cannot carry are zero.</summary>
internal sealed class MainsBasis
{
    private const double HighestShareOfRate = 0.485;

    private static readonly DesignCache<(int MainsHz, double RateHz), MainsBasis> Designs = new(key => new MainsBasis(
        key.MainsHz,
        key.RateHz));

    // The same sinusoids twice: with a lane for each harmonic, and with a lane for each sample.
    private readonly AlignedTable<Phasors> _bySample;
    private readonly AlignedTable<Phasors> _byHarmonic;
    private readonly Phasors[] _advance;

    private MainsBasis(int mainsHz, double rateHz)
    {
        MainsHz = mainsHz;
        var vectors = (new HopClock(rateHz).HopCapacity / Lanes.Count) + 1;
        var carried = Lanes.First((int)(HighestShareOfRate * rateHz / mainsHz));
        _advance = [.. Enumerable.Range(0, vectors * Lanes.Count).Select(i => Make(lane => (lane + 1) * i))];
        _bySample = new([.. _advance.Select(turn => new Phasors(turn.Real & carried, -turn.Imaginary & carried))]);
        _byHarmonic = new([.. Enumerable.Range(0, vectors * Phasors.Harmonics)
            .Select(k => Make(lane => ((k % Phasors.Harmonics) + 1) * ((k / Phasors.Harmonics * Lanes.Count) + lane)).Conjugate)]);

        Phasors Make(Func<int, int> samples)
        {
            var halfTurns = Enumerable.Range(0, Lanes.Count).Select(lane => 2.0 * mainsHz * samples(lane) / rateHz).ToArray();
            return new Phasors(
                Vector256.Create(Array.ConvertAll(halfTurns, angle => (float)double.CosPi(angle))),
                Vector256.Create(Array.ConvertAll(halfTurns, angle => (float)double.SinPi(angle))));
        }
    }

    public int MainsHz { get; }

    public static MainsBasis For(int mainsHz, double rateHz) => Designs.Get((mainsHz, rateHz));

    /// <summary>How far each harmonic turns in <paramref name="count"/> samples.</summary>
    public ref readonly Phasors Advance(int count) => ref _advance[count];

    /// <summary>The sum of each sample times each harmonic turning backwards from the first sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Phasors Correlate(ReadOnlySpan<float> samples)
    {
        ref var basis = ref MemoryMarshal.GetReference(_bySample.Items[..samples.Length]);
        ref var y = ref MemoryMarshal.GetReference(samples);
        Phasors even = default, odd = default;
        var left = samples.Length;
        for (; left >= 4; left -= 4)
        {
            even = Plus(even, ref basis, ref y, 0);
            odd = Plus(odd, ref basis, ref y, 1);
            even = Plus(even, ref basis, ref y, 2);
            odd = Plus(odd, ref basis, ref y, 3);
            basis = ref Unsafe.Add(ref basis, 4);
            y = ref Unsafe.Add(ref y, 4);
        }

        for (var i = 0; i < left; i++)
        {
            even = Plus(even, ref basis, ref y, i);
        }

        return even + odd;
    }

    /// <summary>
    /// Takes away the hum whose phasors at the first sample are <paramref name="hum"/>. The span needs room for a vector's overrun,
    /// which is left as it is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Subtract(in Phasors hum, Span<float> samples, int count)
    {
        Lanes.RequireRoom(samples.Length, count);
        ref var amplitudes = ref Unsafe.As<Phasors, float>(ref Unsafe.AsRef(in hum));
        for (var i = 0; i < count; i += Lanes.Count)
        {
            ref var basis = ref MemoryMarshal.GetReference(_byHarmonic.Items.Slice(i, Phasors.Harmonics));
            var sum =
                FourHarmonics(ref basis, ref amplitudes) + FourHarmonics(ref Unsafe.Add(ref basis, 4), ref Unsafe.Add(ref amplitudes, 4));
            Lanes.Store(Lanes.Load(samples, i) - (sum & Lanes.First(count - i)), samples, i);
        }
    }

    /// <summary>The scalar twin of <see cref="Correlate"/>.</summary>
    public Phasors CorrelateScalar(ReadOnlySpan<float> samples)
    {
        Span<float> real = stackalloc float[Phasors.Harmonics], imaginary = stackalloc float[Phasors.Harmonics];
        for (var h = 0; h < Phasors.Harmonics; h++)
        {
            for (var i = 0; i < samples.Length; i++)
            {
                real[h] += samples[i] * _bySample.Items[i].Real[h];
                imaginary[h] += samples[i] * _bySample.Items[i].Imaginary[h];
            }
        }

        return new Phasors(Vector256.Create<float>(real), Vector256.Create<float>(imaginary));
    }

    /// <summary>The scalar twin of <see cref="Subtract"/>.</summary>
    public void SubtractScalar(in Phasors hum, Span<float> samples, int count)
    {
        for (var i = 0; i < count; i++)
        {
            for (var h = 0; h < Phasors.Harmonics; h++)
            {
                samples[i] -= (hum.Real[h] * _advance[i].Real[h]) - (hum.Imaginary[h] * _advance[i].Imaginary[h]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Phasors Plus(Phasors sum, ref Phasors basis, ref float samples, nint i)
    {
        var sample = Vector256.Create(Unsafe.Add(ref samples, i));
        return new Phasors(
            Vector256.FusedMultiplyAdd(sample, Unsafe.Add(ref basis, i).Real, sum.Real),
            Vector256.FusedMultiplyAdd(sample, Unsafe.Add(ref basis, i).Imaginary, sum.Imaginary));
    }

    /// <param name="amplitudes">A real part within a <see cref="Phasors"/>, whose imaginary part lies one vector further on.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> FourHarmonics(ref Phasors basis, ref float amplitudes) =>
        Harmonic(
            ref basis,
            ref amplitudes,
            3,
            Harmonic(ref basis, ref amplitudes, 2, Harmonic(ref basis, ref amplitudes, 1, Harmonic(ref basis, ref amplitudes, 0, default)))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Harmonic(ref Phasors basis, ref float amplitudes, int h, Vector256<float> sum)
    {
        sum = Vector256.FusedMultiplyAdd(Unsafe.Add(ref basis, h).Real, Vector256.Create(Unsafe.Add(ref amplitudes, h)), sum);
        return Vector256.FusedMultiplyAdd(
            Unsafe.Add(ref basis, h).Imaginary,
            Vector256.Create(Unsafe.Add(ref amplitudes, Phasors.Harmonics + h)),
            sum);
    }
}
