using System.Runtime.Intrinsics;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Filtering;

/// <summary>One channel's band-pass. It sees only the steps between samples, so an offset makes no transient.</summary>
internal sealed class BandPassFilter(Passband band, double rateHz)
{
    private static readonly DesignCache<(Passband Band, double RateHz), ModalFilter> Designs =
        new(key => new ModalFilter(Butterworth.BandPass(key.Band, key.RateHz)));

    private readonly ModalFilter _design = Designs.Get((band, rateHz));
    private Vector256<float> _modes;

    public Passband Band => band;

    /// <summary>Forgets the past, as if the signal had always stood at the earlier sample that it is given next.</summary>
    public void Restart() => _modes = default;

    /// <param name="padded">
    /// The last sample of the call before, then <paramref name="count"/> samples, then room for a vector's overrun.
    /// </param>
    public void Run(ReadOnlySpan<float> padded, int count, Span<float> output) => Run(padded, [new HopSummary { End = count }], output);

    /// <summary>The same for each hop of a run in turn.</summary>
    public void Run(ReadOnlySpan<float> padded, ReadOnlySpan<HopSummary> run, Span<float> output) =>
        _design.Run(padded, run, ref _modes, output);

    public void Prefetch() => CacheLines.Prefetch(_modes);

    public void Save(StateWriter writer) => writer.Write(_modes);

    public void Restore(StateReader reader) => _modes = reader.Read<Vector256<float>>();
}
