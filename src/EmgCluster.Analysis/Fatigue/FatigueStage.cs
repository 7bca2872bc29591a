using EmgCluster.Analysis.Counting;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Reporting;

namespace EmgCluster.Analysis.Fatigue;

/// <summary>The live fatigue analysis: sorts the contractions that count, and the windows of holds, into sets.</summary>
internal sealed class FatigueStage : PipelineStage
{
    /// <summary>The weight of the latest repetition in a set's usual amplitude.</summary>
    private const double RecentWeight = 0.3;

    private readonly HoldWindows _windows = new();
    private readonly double _rateHz;
    private FatigueSettings _settings;
    private Criteria _criteria;
    private State _s;

    public FatigueStage(double rateHz, AnalysisSettings settings)
    {
        _rateHz = rateHz;
        _settings = settings.Fatigue;
        _criteria = new Criteria(rateHz, settings);
        _windows.Band = Passband.For(rateHz, settings);
    }

    public override void OnSpectrum(in ShortTimeSpectrum spectrum, IPipelineSink sink) => _windows.Add(spectrum);

    public override void OnHop(in Hop hop, ref Reading reading, IPipelineSink sink)
    {
        if (reading.State == ContractionState.Rest)
        {
            _windows.Clear();
        }
        else if (reading.State != ContractionState.Offset && !hop.Masked && reading.Quality != SignalQuality.Noisy)
        {
            if (_windows.Add(hop, reading))
            {
                PlaceWindows(sink);
            }
        }
    }

    public override void OnContraction(Contraction contraction, in Effort effort, IPipelineSink sink)
    {
        var verdict = _s.Judge.Add(contraction, _criteria);

        // What is left of a hold after its last whole window is the letting go, which has a spectrum of its own.
        if (!_windows.IsHold && !verdict.IsMinor)
        {
            Place(effort, sink);
        }

        _windows.Clear();
    }

    public override void Reconfigure(AnalysisSettings settings)
    {
        var criteria = new Criteria(_rateHz, settings);
        if (criteria.TrustedMvc != _criteria.TrustedMvc)
        {
            // The efforts that measured a new MVC are no standard for the exercise, and a tally never sees them.
            _s.Judge = default;
        }

        _criteria = criteria;
        _settings = settings.Fatigue;
        _windows.Band = Passband.For(_rateHz, settings);
    }

    public override void Prefetch() => _windows.Prefetch();

    public override void Save(StateWriter writer)
    {
        writer.Write(_s);
        _windows.Save(writer);
    }

    public override void Restore(StateReader reader)
    {
        _s = reader.Read<State>();
        _windows.Restore(reader);
    }

    private void PlaceWindows(IPipelineSink sink)
    {
        while (_windows.Finished.TryDequeue(out var window))
        {
            Place(window, sink);
        }
    }

    /// <summary>
    /// An effort far stronger or weaker than the set's usual one begins a new set, since it is another exercise. A set that is
    /// long enough for a trend forgives one, such as a spasm, and keeps it out of the trend.
    /// </summary>
    private void Place(in Effort effort, IPipelineSink sink)
    {
        ref var set = ref _s.Set;
        var amplitude = effort.MeanAmplitude;
        var isOdd = Math.Min(amplitude, _s.UsualAmplitude) < FatigueLimits.MinorShare * Math.Max(amplitude, _s.UsualAmplitude);
        var hasRested = set.Count == 0 || effort.Start - set.End >= _settings.SetRestSeconds * _rateHz;
        if (hasRested || (isOdd && (_s.WasOdd || set.Count < FatigueLimits.FewestRepetitions)))
        {
            set = new SetTracker(set.Number + 1);
            _s.UsualAmplitude = amplitude;
            isOdd = false;
        }

        _s.WasOdd = isOdd;
        _s.UsualAmplitude = isOdd ? _s.UsualAmplitude : double.Lerp(_s.UsualAmplitude, amplitude, RecentWeight);
        var isFidgeting = _s.UsualAmplitude < FatigueLimits.MinorShare * _s.Strongest;
        set.Add(effort, _rateHz, isFidgeting ? _settings with { Alert = FatigueBasis.Off } : _settings, sink, isOdd);
        _s.Strongest = Math.Max(_s.Strongest, set.Count >= FatigueLimits.FewestRepetitions ? _s.UsualAmplitude : 0);
    }

    private struct State
    {
        public RepetitionJudge Judge;
        public SetTracker Set;
        public double UsualAmplitude;

        /// <summary>The largest usual amplitude in any set long enough for a trend.</summary>
        public double Strongest;
        public bool WasOdd;
    }
}
