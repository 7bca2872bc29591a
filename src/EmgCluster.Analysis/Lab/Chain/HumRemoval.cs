using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmgCluster.Analysis.Lab;

/// <summary>
/// Fits a sine to each mains harmonic that stands out, and subtracts it. Quiet blocks weigh most in the fit. A notch run both ways would
/// instead ring before each strong burst, and move its onset.
/// </summary>
internal sealed class HumRemoval
{
    /// <summary>A whole number of periods of both 50 and 60 Hz.</summary>
    private const double BlockSeconds = 0.1;

    /// <summary>The fit at each moment rests on this many blocks to either side, so it follows hum that swells or drifts.</summary>
    private const int ReachBlocks = 15;

    /// <summary>Hum keeps its phase over this many blocks, and muscle does not.</summary>
    private const int CoherentBlocks = 20;

    /// <summary>Without hum the coherence averages 1. A line stands this many standard errors above that.</summary>
    private const double LineDeviations = 4;

    /// <summary>Auto tries two frequencies at many offsets and harmonics, so it asks more of the strongest line.</summary>
    private const double AutoDeviations = 8;

    /// <summary>How far the mains, as a recorder's imperfect clock sees it, may lie from its nominal frequency.</summary>
    private const double LargestOffsetHz = 0.6;
    private const double OffsetStepHz = 0.02;

    /// <summary>The frequency is sought on the first few harmonics, in the first minute or so.</summary>
    private const int SoughtHarmonics = 5;
    private const int SoughtBlocks = 600;

    /// <summary>Harmonics from here up lie above the band of surface EMG.</summary>
    private const double HighestHarmonicHz = 1000;

    private readonly float[] _signal;
    private readonly double _rateHz;
    private readonly int _blockLength;
    private readonly double[] _weights;

    private HumRemoval(float[] signal, double rateHz)
    {
        _signal = signal;
        _rateHz = rateHz;
        _blockLength = Math.Max(1, (int)Math.Round(BlockSeconds * rateHz));
        _weights = new double[signal.Length / _blockLength];
        Weigh();
    }

    /// <summary>Removes the hum from a band-passed signal in place, and gives its nominal frequency; null if there was none.</summary>
    public static int? Apply(float[] signal, double rateHz, MainsMode mode)
    {
        int[] candidates = mode switch { MainsMode.Auto => [50, 60], MainsMode.Hz50 => [50], MainsMode.Hz60 => [60], _ => [] };
        candidates = Array.FindAll(candidates, hz => hz + 1 < rateHz / 2);
        if (candidates.Length == 0 || signal.Length < 2 * BlockSeconds * rateHz)
        {
            return null;
        }

        var removal = new HumRemoval(signal, rateHz);
        var (nominal, line) = candidates.Select(hz => (Nominal: hz, Line: removal.Seek(hz))).MaxBy(found => found.Line.Evidence);
        if (mode == MainsMode.Auto && line.Strongest < AutoDeviations)
        {
            return null;
        }

        var removed = false;
        for (var harmonic = line.Hz; harmonic + 1 < rateHz / 2 && harmonic < HighestHarmonicHz; harmonic += line.Hz)
        {
            removed |= removal.Remove(harmonic);
        }

        return removed ? nominal : null;
    }

    /// <summary>
    /// How far the blocks' agreement in phase exceeds chance, in standard errors, once each is turned by <paramref name="turn"/> more.
    /// </summary>
    private static double Standing(Complex[] phasors, double turn)
    {
        var segments = Math.Max(1, phasors.Length / CoherentBlocks);
        var step = Complex.FromPolarCoordinates(1, turn);
        double coherence = 0;
        for (var segment = 0; segment < segments; segment++)
        {
            Complex sum = 0;
            double power = 0;
            var end = segment == segments - 1 ? phasors.Length : (segment + 1) * CoherentBlocks;
            foreach (var phasor in phasors.AsSpan((segment * CoherentBlocks)..end))
            {
                sum = (sum * step) + phasor;
                power += (phasor * Complex.Conjugate(phasor)).Real;
            }

            coherence += power > 0 ? (sum * Complex.Conjugate(sum)).Real / power : 1;
        }

        return ((coherence / segments) - 1) * Math.Sqrt(segments);
    }

    private (double Hz, double Evidence, double Strongest) Seek(int nominalHz)
    {
        var harmonics = Enumerable.Range(1, SoughtHarmonics).Where(k => (k * nominalHz) + 1 < _rateHz / 2)
            .Select(k => (Number: k, Phasors: Phasors(k * nominalHz, Math.Min(_weights.Length, SoughtBlocks))))
            .ToList();
        var steps = (int)Math.Round(LargestOffsetHz / OffsetStepHz);
        return Enumerable.Range(-steps, (2 * steps) + 1).Select(step =>
        {
            var offsetHz = step * OffsetStepHz;
            var lines = harmonics.ConvertAll(h => Standing(h.Phasors, 2 * Math.PI * h.Number * offsetHz * _blockLength / _rateHz));
            return (Hz: nominalHz + offsetHz, Evidence: lines.Sum(), Strongest: lines.Max());
        }).MaxBy(line => line.Evidence);
    }

    private bool Remove(double hz)
    {
        var phasors = Phasors(hz, _weights.Length);
        if (Standing(phasors, 0) < LineDeviations)
        {
            return false;
        }

        Subtract(hz, [.. Enumerable.Range(0, phasors.Length).Select(block => Fit(phasors, block))]);
        Weigh();
        return true;
    }

    private void Weigh()
    {
        for (var block = 0; block < _weights.Length; block++)
        {
            var samples = _signal.AsSpan(block * _blockLength, _blockLength);
            var power = Series.MeanSquare(samples);
            _weights[block] = power > 0 && !samples.Contains(float.NaN) ? 1 / power : 0;
        }
    }

    /// <summary>Each block's complex amplitude at a frequency, times its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex[] Phasors(double hz, int blocks)
    {
        var turn = -2 * Math.PI * hz / _rateHz;
        var wave = Enumerable.Range(0, _blockLength).Select(n => Complex.FromPolarCoordinates(1, turn * n)).ToArray();
        var phasors = new Complex[blocks];
        for (var block = 0; block < blocks; block++)
        {
            Complex sum = 0;
            for (var n = 0; n < _blockLength && _weights[block] > 0; n++)
            {
                sum += wave[n] * (double)_signal[(block * _blockLength) + n];
            }

            phasors[block] = sum * Complex.FromPolarCoordinates(_weights[block] / _blockLength, turn * block * _blockLength);
        }

        return phasors;
    }

    private Complex Fit(Complex[] phasors, int centre)
    {
        Complex sum = 0;
        double weight = 0;
        for (var block = Math.Max(0, centre - ReachBlocks); block < Math.Min(phasors.Length, centre + ReachBlocks + 1); block++)
        {
            double nearness = ReachBlocks + 1 - Math.Abs(block - centre);
            sum += nearness * phasors[block];
            weight += nearness * _weights[block];
        }

        return weight > 0 ? sum / weight : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(double hz, Complex[] fits)
    {
        var step = Complex.FromPolarCoordinates(1, 2 * Math.PI * hz / _rateHz);
        Complex wave = 2;
        for (var n = 0; n < _signal.Length; n++)
        {
            var position = Math.Clamp(((double)n / _blockLength) - 0.5, 0, fits.Length - 1);
            var before = (int)position;
            var fit = fits[before] + ((position - before) * (fits[Math.Min(before + 1, fits.Length - 1)] - fits[before]));
            _signal[n] -= (float)(fit * wave).Real;
            wave *= step;
        }
    }
}
