namespace EmgCluster.Analysis.Fatigue;

/// <summary>A whole channel, conditioned as the toolbox does it, with filters run forwards and then backwards.</summary>
internal sealed class ZeroPhaseSignal
{
    private const double NotchQuality = 30;
    private const double EnvelopeHz = 5;

    private readonly bool[] _masked;
    private readonly double _rateHz;

    /// <param name="spoiled">Spans to keep out of the filters and of every figure.</param>
    public ZeroPhaseSignal(ReadOnlySpan<float> samples, double rateHz, Passband band, int? mainsHz, IEnumerable<SampleSpan> spoiled)
    {
        _rateHz = rateHz;
        _masked = new bool[samples.Length];
        foreach (var span in spoiled)
        {
            _masked.AsSpan((int)span.Start..(int)Math.Min(span.End, samples.Length)).Fill(true);
        }

        // The toolbox notches the mains frequency alone, but harmonics lift the median. Each gets a notch of the same width in hertz.
        Biquad[] notch = mainsHz is { } hz ? [.. Enumerable.Range(1, (int)(band.HighHz / hz)).Select(k => Biquad.Notch(k * hz, k * NotchQuality, rateHz))] : [];
        Samples = BothWays(Bridged(samples), [.. Butterworth.HighPass(band.LowHz, rateHz), .. Butterworth.LowPass(band.HighHz, rateHz), .. notch]);
        for (var i = 0; i < Samples.Length; i++)
        {
            Samples[i] = _masked[i] ? 0 : Samples[i];
        }

        Envelope = BothWays(Array.ConvertAll(Samples, Math.Abs), Butterworth.LowPass(EnvelopeHz, rateHz));
    }

    /// <summary>Filtered, and zero where masked.</summary>
    public double[] Samples { get; }

    public double[] Envelope { get; }

    public int UnmaskedCount(Range range) => _masked.AsSpan(range).Count(false);

    // A straight line across each hole leaves no step for the filters to ring on.
    private double[] Bridged(ReadOnlySpan<float> samples)
    {
        var bridged = new double[samples.Length];
        var previous = -1;
        for (var i = 0; i < samples.Length; i++)
        {
            _masked[i] |= !float.IsFinite(samples[i]);
            if (_masked[i])
            {
                continue;
            }

            for (var j = previous + 1; j <= i; j++)
            {
                bridged[j] = previous < 0 ? samples[i] : double.Lerp(samples[previous], samples[i], (double)(j - previous) / (i - previous));
            }

            previous = i;
        }

        bridged.AsSpan(previous + 1).Fill(previous < 0 ? 0 : samples[previous]);
        return bridged;
    }

    // The filters settle on a second of mirrored signal at each end.
    private double[] BothWays(double[] signal, Biquad[] sections)
    {
        var margin = Math.Min(signal.Length, (int)_rateHz);
        double[] padded = [.. signal[..margin].Reverse(), .. signal, .. signal[^margin..].Reverse()];
        for (var pass = 0; pass < 2; pass++)
        {
            foreach (var section in sections)
            {
                Run(section, padded);
            }

            Array.Reverse(padded);
        }

        return padded[margin..^margin];
    }

    private static void Run(Biquad section, Span<double> signal)
    {
        double first = 0, second = 0;
        foreach (ref var sample in signal)
        {
            var output = (section.B0 * sample) + first;
            first = (section.B1 * sample) - (section.A1 * output) + second;
            second = (section.B2 * sample) - (section.A2 * output);
            sample = output;
        }
    }
}
