using System.Runtime.CompilerServices;

namespace EmgCluster.Analysis.Quality;

/// <summary>
/// Turns the faults of each 100 ms into a quality that is steady enough to show: half a second of a fault raises it, as does a
/// fault in one block of five, and it clears within three seconds of the cure.
/// </summary>
internal struct QualityMonitor
{
    private const int Qualities = (int)SignalQuality.DroppingOut + 1;
    private const float Gain = 0.05f;
    private const float Raise = 0.2f;
    private const float Clear = 0.1f;
    private const float Most = 0.4f;

    private Shares _shares;
    private int _raised;
    private int _stirring;

    public SignalQuality Quality { get; private set; }

    /// <summary>The fault that hides the others comes first.</summary>
    private static ReadOnlySpan<SignalQuality> Precedence =>
        [SignalQuality.Flat, SignalQuality.DroppingOut, SignalQuality.Hum, SignalQuality.Clipping, SignalQuality.Noisy];

    public static int Bit(SignalQuality quality, bool isPresent = true) => isPresent ? 1 << (int)quality : 0;

    /// <param name="faults">The <see cref="Bit"/> of each fault in the block.</param>
    public void AddBlock(int faults)
    {
        if ((faults | _stirring) == 0)
        {
            return;
        }

        (Quality, _stirring) = (SignalQuality.Good, 0);
        foreach (var quality in Precedence)
        {
            var share = Math.Min(((1 - Gain) * _shares[(int)quality]) + ((faults & Bit(quality)) != 0 ? Gain : 0), Most);
            var isRaised = share > ((_raised & Bit(quality)) != 0 ? Clear : Raise);
            _shares[(int)quality] = share > 0.01f ? share : 0;
            _stirring |= Bit(quality, share > 0.01f);
            _raised = (_raised & ~Bit(quality)) | Bit(quality, isRaised);
            Quality = isRaised && Quality == SignalQuality.Good ? quality : Quality;
        }
    }

    [InlineArray(Qualities)]
    private struct Shares
    {
        private float _first;
    }
}
