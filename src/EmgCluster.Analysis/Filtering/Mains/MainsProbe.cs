using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Filtering.Mains;

/// <summary>
/// Measures the harmonics of one mains frequency in blocks of 100 ms, over which those of 50 and of 60 Hz are orthogonal.
/// Hum keeps its phase from one block to the next and muscle does not, which is how the two are told apart.
/// </summary>
internal struct MainsProbe
{
    /// <summary>The share of coherent power that counts as no evidence either way; muscle alone averages zero.</summary>
    private const double Indifference = 0.15;

    /// <summary>The oscillator, at the start of the next hop.</summary>
    public Phasors Phase;

    /// <summary>The amplitudes in the last block, and in the one before, against the oscillator.</summary>
    public Phasors Lines;
    public Phasors EarlierLines;

    /// <summary>The share of the power of the last two blocks that lay on the harmonics and kept its phase.</summary>
    public double Coherence;

    /// <summary>A cumulative sum of the coherence, which grows while there is hum.</summary>
    public double Evidence;

    private Phasors _sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Phasors correlation, in Phasors advance)
    {
        _sum += correlation * Phase.Conjugate;
        Phase *= advance;
    }

    /// <param name="pairPower">The mean square of this block and the one before, or 0 if either was broken.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndBlock(int sampleCount, double pairPower)
    {
        EarlierLines = Lines;
        Lines = _sum * Vector256.Create(2f / Math.Max(sampleCount, 1));
        _sum = default;
        Phase = Phase.Normalized();
        Coherence = pairPower > 0 ? Lanes.Sum(Lines.SharedPower(EarlierLines)) / pairPower : 0;
        Evidence = pairPower > 0 ? Math.Clamp(Evidence + Coherence - Indifference, 0, 2) : Evidence;
    }
}
