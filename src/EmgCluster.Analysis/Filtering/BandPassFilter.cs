using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Filtering;

/// <summary>One channel's band-pass. It starts as if the signal had always stood at its first level, so an offset makes no transient.</summary>
internal sealed class BandPassFilter(Passband band, double rateHz)
{
    private static readonly DesignCache<(Passband Band, double RateHz), BlockCascade> Designs =
        new(key => new BlockCascade(Butterworth.BandPass(key.Band, key.RateHz)));

    private readonly BlockCascade _cascade = Designs.Get((band, rateHz));
    private readonly double[] _state = new double[BlockCascade.StateLength];
    private double _offset;

    public Passband Band => band;

    /// <summary>Forgets the past, and takes the mean of <paramref name="first"/> for the offset.</summary>
    public void Restart(ReadOnlySpan<float> first)
    {
        Array.Clear(_state);
        _offset = 0;
        foreach (var x in first)
        {
            _offset += x;
        }

        _offset /= first.Length;
    }

    public void Run(ReadOnlySpan<float> input, int count, Span<float> output) => _cascade.Run(input, count, _offset, _state, output);

    public void Save(StateWriter writer)
    {
        writer.Write(_offset);
        writer.WriteSpan<double>(_state);
    }

    public void Restore(StateReader reader)
    {
        _offset = reader.Read<double>();
        reader.ReadSpan<double>(_state);
    }
}
