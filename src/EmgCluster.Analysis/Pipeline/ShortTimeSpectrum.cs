namespace EmgCluster.Analysis.Pipeline;

/// <summary>
/// The Hann-windowed power spectrum of about a quarter of a second of conditioned signal with nothing masked in it. Spectra are made
/// while a contraction is under way, and not at all under 500 samples a second or for envelope input. Valid only during the call.
/// </summary>
internal readonly ref struct ShortTimeSpectrum(long start, long end, double binHz, ReadOnlySpan<float> power)
{
    public long Start { get; } = start;

    public long End { get; } = end;

    /// <summary>Bin k is at k times this. It depends only on the rate.</summary>
    public double BinHz { get; } = binHz;

    /// <summary>One-sided density in unit²/Hz, from 0 Hz to about 500 Hz or the Nyquist frequency; 64 to 192 bins, by the rate.</summary>
    public ReadOnlySpan<float> Power { get; } = power;
}
