using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Filtering.Mains;

/// <summary>The harmonics of one nominal mains frequency over the length of a hop. Those that the rate cannot carry are zero.</summary>
internal sealed class MainsBasis
{
    private const double HighestShareOfRate = 0.485;

    private static readonly DesignCache<(int MainsHz, double RateHz), MainsBasis> Designs = new(key => new MainsBasis(key.MainsHz, key.RateHz));

    // The same sinusoids twice: with a lane for each harmonic, and with a lane for each sample.
    private readonly Phasors[] _bySample;
    private readonly Phasors[] _byHarmonic;
    private readonly Phasors[] _advance;

    private MainsBasis(int mainsHz, double rateHz)
    {
        MainsHz = mainsHz;
        var vectors = (new HopClock(rateHz).HopCapacity / Lanes.Count) + 1;
        var carried = Lanes.First((int)(HighestShareOfRate * rateHz / mainsHz));
        _advance = [.. Enumerable.Range(0, vectors * Lanes.Count).Select(i => Make(lane => (lane + 1) * i))];
        _bySample = [.. _advance.Select(turn => new Phasors(turn.Real & carried, -turn.Imaginary & carried))];
        _byHarmonic = [.. Enumerable.Range(0, vectors * Phasors.Harmonics)
            .Select(k => Make(lane => ((k % Phasors.Harmonics) + 1) * ((k / Phasors.Harmonics * Lanes.Count) + lane)).Conjugate)];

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
    public Phasors Advance(int count) => _advance[count];

    /// <summary>The sum of each sample times each harmonic turning backwards from the first sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Phasors Correlate(ReadOnlySpan<float> samples)
    {
        var basis = _bySample.AsSpan(0, samples.Length);
        Vector256<float> real = default, imaginary = default;
        for (var i = 0; i < basis.Length; i++)
        {
            var y = Vector256.Create(samples[i]);
            real = Vector256.FusedMultiplyAdd(basis[i].Real, y, real);
            imaginary = Vector256.FusedMultiplyAdd(basis[i].Imaginary, y, imaginary);
        }

        return new Phasors(real, imaginary);
    }

    /// <summary>Takes away the hum whose phasors at the first sample are <paramref name="hum"/>. The span needs room for a vector's overrun.</summary>
    public void Subtract(in Phasors hum, Span<float> samples, int count)
    {
        Lanes.RequireRoom(samples.Length, count);
        for (var i = 0; i < count; i += Lanes.Count)
        {
            var basis = _byHarmonic.AsSpan(i, Phasors.Harmonics);
            Vector256<float> cosines = default, sines = default;
            for (var h = 0; h < basis.Length; h++)
            {
                cosines = Vector256.FusedMultiplyAdd(basis[h].Real, Vector256.Create(hum.Real[h]), cosines);
                sines = Vector256.FusedMultiplyAdd(basis[h].Imaginary, Vector256.Create(hum.Imaginary[h]), sines);
            }

            Lanes.Store(Lanes.Load(samples, i) - (cosines + sines), samples, i);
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
                real[h] += samples[i] * _bySample[i].Real[h];
                imaginary[h] += samples[i] * _bySample[i].Imaginary[h];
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
}
