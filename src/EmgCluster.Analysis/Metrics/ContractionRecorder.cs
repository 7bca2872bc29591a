using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Spectra;

namespace EmgCluster.Analysis.Metrics;

/// <summary>Follows the contraction under way, takes its spectra, and reports it with all its metrics when it is over.</summary>
internal sealed class ContractionRecorder
{
    /// <summary>Below this rate too much of the EMG band is missing for spectral figures to mean anything.</summary>
    private const double LowestSpectralRateHz = 500;

    /// <summary>Measuring trails by this much, so that an end can still be moved back, and is done in batches.</summary>
    private const int LagHops = 40;
    private const int BatchHops = 8;

    private readonly HopClock _clock;
    private readonly SignalBuffer _signal;
    private readonly PowerHistory _history;
    private readonly StageChain _stages;
    private readonly Periodogram? _periodogram;
    private readonly SpectrumSum _spectrum;
    private State _s = new() { Start = -1 };

    public ContractionRecorder(HopClock clock, SignalBuffer signal, PowerHistory history, StageChain stages)
    {
        (_clock, _signal, _history, _stages) = (clock, signal, history, stages);
        _periodogram = clock.RateHz >= LowestSpectralRateHz ? Periodogram.For(signal.Length, clock.RateHz) : null;
        _spectrum = new SpectrumSum(_periodogram?.BinCount ?? 0, _periodogram?.BinHz ?? 0);
    }

    /// <summary>Must see every hop, since a spectrum may hold no masked sample.</summary>
    public void Note(in HopSummary hop) => _s.CleanFrom = hop.Masked ? hop.End : _s.CleanFrom;

    /// <summary>Keeps up with a contraction that is known to last from <paramref name="start"/> at least to <paramref name="end"/>.</summary>
    /// <param name="state">Rest while it is not yet known to be a contraction at all; the stages are then shown no spectra.</param>
    public void Follow(long start, long end, ContractionState state, IPipelineSink sink)
    {
        Begin(start);
        if (_history.LastHop % BatchHops == 0 && _history.LastHop - LagHops > _s.Meter.NextHop)
        {
            _s.Meter.Advance(_history, Math.Min(_history.LastHop - LagHops, _clock.HopOf(end)));
        }

        // Windows overlap by half. A contraction shorter than one window gets a single one, about its middle.
        var (now, length) = (_signal.End, _signal.Length);
        var isDue = state == ContractionState.Offset
            ? _spectrum.IsEmpty && now >= (start + end + length) / 2 && now < end + (length / 2)
            : now >= _s.NextSpectrum;
        if (isDue && now - length >= _s.CleanFrom && _periodogram is not null && !_history.IsEnvelope)
        {
            TakeSpectrum(_periodogram, state != ContractionState.Rest, sink);
        }
    }

    public void Announce(long start, long confirmed, IPipelineSink sink) => _stages.Emit(new Onset(start, confirmed), sink);

    /// <summary>Drops the spectra taken so far, because the signal up to <paramref name="position"/> turned out to hold an artifact.</summary>
    public void DistrustSpectra(long position)
    {
        _spectrum.Clear();
        _s.CleanFrom = Math.Max(_s.CleanFrom, position);
    }

    public void Report(SampleSpan span, double restPower, IPipelineSink sink)
    {
        Begin(span.Start);
        _s.Meter.Advance(_history, _clock.HopOf(span.End - 1) + 1);
        var (medianHz, meanHz) = _spectrum.Frequencies();
        var contraction = _s.Meter.Describe(span, _clock.RateHz) with
        {
            MedianFrequencyHz = medianHz,
            MeanFrequencyHz = meanHz,
            RestAmplitude = restPower > 0 ? Math.Sqrt(restPower) : null,
        };
        _spectrum.Clear();
        _stages.Emit(_stages.Annotate(contraction), sink);
    }

    public void Save(StateWriter writer)
    {
        writer.Write(_s);
        _spectrum.Save(writer);
    }

    public void Restore(StateReader reader)
    {
        reader.ReadSpan(new Span<State>(ref _s));
        _spectrum.Restore(reader);
    }

    private void Begin(long start)
    {
        if (start != _s.Start)
        {
            (_s.Start, _s.NextSpectrum) = (start, start + _signal.Length);
            _s.Meter.Begin(_clock.HopOf(start));
            _spectrum.Clear();
        }
    }

    private void TakeSpectrum(Periodogram periodogram, bool isShown, IPipelineSink sink)
    {
        Span<float> power = stackalloc float[periodogram.BinCount];
        periodogram.Compute(_signal.Recent, power);
        _spectrum.Add(power);
        _s.NextSpectrum = _signal.End + (_signal.Length / 2);
        if (isShown)
        {
            _stages.OnSpectrum(new ShortTimeSpectrum(_signal.End - _signal.Length, _signal.End, periodogram.BinHz, power), sink);
        }
    }

    private struct State
    {
        public long Start;
        public long NextSpectrum;
        public long CleanFrom;
        public EnvelopeMeter Meter;
    }
}
