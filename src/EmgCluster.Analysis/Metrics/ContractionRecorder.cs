using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Fatigue;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Quality;
using EmgCluster.Analysis.Spectra;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Metrics;

/// <summary>Follows the contraction under way, takes its spectra, and reports it with all its metrics when it is over.</summary>
internal sealed class ContractionRecorder
{
    /// <summary>Below this rate too much of the EMG band is missing for spectral figures to mean anything.</summary>
    private const double LowestSpectralRateHz = 500;

    /// <summary>Measuring trails by this much, so that an end can still be moved back, and is done in batches.</summary>
    private const int LagHops = 40;
    private const int BatchHops = 8;

    /// <summary>
    /// A contraction is a steady hold if it lasts this long, and the lower quartile of its level is this share of the upper.
    /// </summary>
    private const double ShortestHoldSeconds = 1;
    private const float SteadyShare = 0.6f;

    private readonly HopClock _clock;
    private readonly SignalBuffer _signal;
    private readonly PowerHistory _history;
    private readonly StageChain _stages;
    private readonly Periodogram? _periodogram;
    private readonly SpectrumSum _spectrum;

    /// <summary>The spectra of a valley, which may turn out to lie after the contraction's end.</summary>
    private readonly SpectrumSum _valleySpectrum;
    private readonly LevelProfile _profile = new();
    private Passband? _band;
    private int _targetStep;
    private State _s = new() { Start = -1 };

    public ContractionRecorder(HopClock clock, SignalBuffer signal, PowerHistory history, StageChain stages)
    {
        _clock = clock;
        _signal = signal;
        _history = history;
        _stages = stages;
        _periodogram = clock.RateHz >= LowestSpectralRateHz ? Periodogram.For(signal.Length, clock.RateHz) : null;
        _spectrum = new SpectrumSum(_periodogram?.BinCount ?? 0, _periodogram?.BinHz ?? 0);
        _valleySpectrum = new SpectrumSum(_periodogram?.BinCount ?? 0, _periodogram?.BinHz ?? 0);
    }

    /// <summary>Where the contraction being followed began.</summary>
    public long Start => _s.Start;

    /// <summary>Whether the contraction being followed has the spectrum of electrode noise.</summary>
    public bool SeesNoise => _s.IsNoise;

    /// <summary>The time on target of the contraction being followed, up to now.</summary>
    public float SecondsOnTarget => (float)_s.HopsOnTarget / HopClock.HopsPerSecond;

    public void Configure(AnalysisSettings settings)
    {
        _band = Passband.For(_clock.RateHz, settings);
        _targetStep = settings.TargetLevel is { } level ? LevelProfile.StepOf((float)level) : int.MaxValue;
        _s.NextTargetHop = _s.Meter.NextHop;
        _s.HopsOnTarget = _profile.HopsAtOrOver(_targetStep);
    }

    /// <summary>Must see every hop, since a spectrum may hold no masked sample.</summary>
    public void Note(in HopSummary hop) => _s.CleanFrom = hop.Masked ? hop.End : _s.CleanFrom;

    /// <summary>
    /// Keeps up with a contraction that is known to last from <paramref name="start"/> at least to <paramref name="end"/>.
    /// </summary>
    /// <param name="state">Rest while it is not yet known to be a contraction at all; the stages are then shown no spectra.</param>
    /// <param name="isInValley">The signal now may lie after the contraction, although the muscle is active.</param>
    public void Follow(long start, long end, ContractionState state, bool isInValley, IPipelineSink sink)
    {
        Begin(start);
        if (_history.LastHop % BatchHops == 0 && _history.LastHop - LagHops > _s.Meter.NextHop)
        {
            _s.Meter.Advance(_history, Math.Min(_history.LastHop - LagHops, _clock.HopOf(end)), _profile);
        }

        CountTimeOnTarget();
        if (!isInValley && !_valleySpectrum.IsEmpty)
        {
            _spectrum.Take(_valleySpectrum);
        }

        // Windows overlap by half. A contraction shorter than one window gets a single one, about its middle.
        var now = _signal.End;
        var length = _signal.Length;
        var isDue = state == ContractionState.Offset
            ? _spectrum.IsEmpty && now >= (start + end + length) / 2 && now < end + (length / 2)
            : now >= _s.NextSpectrum;
        if (isDue && now - length >= _s.CleanFrom && _periodogram is not null && !_history.IsEnvelope)
        {
            TakeSpectrum(
                _periodogram,
                isInValley && !_spectrum.IsEmpty ? _valleySpectrum : _spectrum,
                state != ContractionState.Rest,
                sink);
        }
    }

    public void Announce(long start, long confirmed, IPipelineSink sink) => _stages.Emit(new Onset(start, confirmed), sink);

    /// <summary>
    /// Drops the spectra taken so far, because the signal up to <paramref name="position"/> turned out to hold an artifact.
    /// </summary>
    public void DistrustSpectra(long position)
    {
        _spectrum.Clear();
        _valleySpectrum.Clear();
        _s.CleanFrom = Math.Max(_s.CleanFrom, position);
    }

    public void Report(SampleSpan span, double restAmplitude, ContractionEnding ending, IPipelineSink sink)
    {
        Begin(span.Start);
        _s.Meter.Advance(_history, _clock.HopOf(span.End - 1) + 1, _profile);
        if (ending != ContractionEnding.Valley)
        {
            _spectrum.Take(_valleySpectrum);
        }

        var (medianHz, meanHz) = _spectrum.Frequencies();
        var contraction = _stages.Annotate(_s.Meter.Describe(span, _clock.RateHz, _history, HeldLevel(span)) with
        {
            MedianFrequencyHz = medianHz,
            MeanFrequencyHz = meanHz,
            RestAmplitude = restAmplitude > 0 ? restAmplitude : null,
            Ending = ending,
            IsNoise = IsNoise(span.Length),
            LevelProfile = _profile.ToText(),
        });
        var effort = new Effort(
            span.Start,
            span.End,
            Math.Clamp(_clock.StartOf(_s.Meter.HighestLevelHop), span.Start, span.End - 1),
            Sustained: false,
            _s.Meter.HighestLevel,
            contraction.MeanAmplitude,
            contraction.RmsAmplitude,
            _band is { } band && !_spectrum.IsEmpty ? SpectralFigures.Of(_spectrum.Power, _spectrum.BinHz, band) : null);
        Clear();
        _stages.Emit(contraction, sink);
        _stages.OnContraction(contraction, effort, sink);
    }

    public void Prefetch() => CacheLines.Prefetch(_s);

    public void Save(StateWriter writer)
    {
        writer.Write(_s);
        _spectrum.Save(writer);
        _valleySpectrum.Save(writer);
        _profile.Save(writer);
    }

    public void Restore(StateReader reader)
    {
        reader.ReadSpan(new Span<State>(ref _s));
        _spectrum.Restore(reader);
        _valleySpectrum.Restore(reader);
        _profile.Restore(reader);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(long start)
    {
        if (start != _s.Start)
        {
            _s.Start = start;
            _s.NextSpectrum = start + _signal.Length;
            _s.Meter.Begin(_clock.HopOf(start));
            _s.NextTargetHop = _s.Meter.NextHop;
            Clear();
        }
    }

    private void Clear()
    {
        _spectrum.Clear();
        _valleySpectrum.Clear();
        _profile.Clear();
        _s.HopsOnTarget = 0;
        _s.IsNoise = false;
    }

    /// <summary>Counts as the profile will, but without trailing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountTimeOnTarget()
    {
        if (_targetStep == int.MaxValue)
        {
            return;
        }

        for (
            _s.NextTargetHop = Math.Max(_s.NextTargetHop, _history.OldestHop);
            _s.NextTargetHop <= _history.LastLevelHop;
            _s.NextTargetHop++)
        {
            _s.HopsOnTarget += _history.LevelStepAt(_s.NextTargetHop) >= _targetStep ? 1 : 0;
        }
    }

    private float? HeldLevel(SampleSpan span) =>
        span.Length >= ShortestHoldSeconds * _clock.RateHz && _profile.Quantile(0.25) > SteadyShare * _profile.Quantile(0.75)
            ? _profile.Quantile(0.5)
            : null;

    private bool IsNoise(long samples) =>
        samples >= NoiseSpectrum.ShortestSeconds * _clock.RateHz && NoiseSpectrum.Matches(_spectrum.Power, _spectrum.BinHz);

    [SkipLocalsInit]
    private void TakeSpectrum(Periodogram periodogram, SpectrumSum sum, bool isShown, IPipelineSink sink)
    {
        Span<float> power = stackalloc float[periodogram.BinCount];
        periodogram.Compute(_signal.From(_signal.End - _signal.Length, stackalloc float[_signal.Length]), power);
        sum.Add(power);
        _s.NextSpectrum = _signal.End + (_signal.Length / 2);
        if (isShown)
        {
            _s.IsNoise = IsNoise(_signal.End - _s.Start);
            _stages.OnSpectrum(new ShortTimeSpectrum(_signal.End - _signal.Length, _signal.End, periodogram.BinHz, power), sink);
        }
    }

    private struct State
    {
        public long Start;
        public long NextSpectrum;
        public long CleanFrom;
        public long NextTargetHop;
        public long HopsOnTarget;
        public EnvelopeMeter Meter;
        public bool IsNoise;
    }
}
