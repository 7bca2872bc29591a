using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Fatigue;

/// <summary>The live fatigue analysis: sorts efforts into sets, and leaves out those too small to be part of the exercise.</summary>
internal sealed class FatigueStage : PipelineStage
{
    private readonly LiveSegmenter _segmenter = new();
    private readonly double _rateHz;
    private FatigueSettings _settings = FatigueSettings.Default;
    private State _state;

    public FatigueStage(double rateHz, AnalysisSettings settings)
    {
        _rateHz = rateHz;
        Reconfigure(settings);
    }

    public override void OnSpectrum(in ShortTimeSpectrum spectrum, IPipelineSink sink) => _segmenter.Add(spectrum);

    public override void OnHop(in Hop hop, ref Reading reading, IPipelineSink sink)
    {
        if (hop.Start != _state.Next)
        {
            Complete(hop.Start, sink);
            (_state.TickStart, _state.Hops) = (hop.Start, 0);
        }

        _state.Next = hop.End;
        _state.Masked |= hop.Masked;
        if (++_state.Hops == Tick.Hops)
        {
            _segmenter.Add(new Tick(_state.TickStart, hop.End, reading.Envelope, reading.State, _state.Masked));
            (_state.TickStart, _state.Hops, _state.Masked) = (hop.End, 0, false);
            PlaceFinished(sink);
        }
    }

    public override void Reconfigure(AnalysisSettings settings) => (_settings, _segmenter.Band) = (settings.Fatigue, Passband.For(_rateHz, settings));

    public override void Complete(long position, IPipelineSink sink)
    {
        _segmenter.Flush();
        PlaceFinished(sink);
    }

    public override void Save(StateWriter writer)
    {
        writer.Write(_state);
        _segmenter.Save(writer);
    }

    public override void Restore(StateReader reader)
    {
        _state = reader.Read<State>();
        _segmenter.Restore(reader);
    }

    private void PlaceFinished(IPipelineSink sink)
    {
        while (_segmenter.Finished.TryDequeue(out var effort))
        {
            Place(effort, sink);
        }
    }

    private void Place(in Effort effort, IPipelineSink sink)
    {
        ref var set = ref _state.Set;
        ref var usual = ref _state.Usual;
        var size = new ExerciseSize(effort.MeanAmplitude, (effort.End - effort.Start) / _rateHz);
        if (set.Count == 0 || effort.Start - set.End >= _settings.SetRestSeconds * _rateHz)
        {
            (set, usual) = (new SetTracker(set.Number + 1), size);
        }
        else if (size.IsMinorBeside(usual) || (set.Count >= SetHistory.BaselineCount && size.IsFragmentBeside(usual)))
        {
            return;
        }
        else if (set.Count >= FatigueLimits.FewestRepetitions && usual.IsMinorBeside(size) && size.IsBriefBeside(usual) && _state.KnockedSet != set.Number)
        {
            // One brief giant is a knock on the sensor, and must not make the rest of the set minor. A second is a new exercise.
            _state.KnockedSet = set.Number;
            return;
        }
        else if (usual.IsMinorBeside(size) || (set.Count == 1 && usual.IsFragmentBeside(size)))
        {
            // The exercise starts only now. A few twitches before it must not be its baseline, and do not deserve a set's number.
            var falseStart = set.Count < FatigueLimits.FewestRepetitions && !set.Alerted;
            (set, usual) = (new SetTracker(falseStart ? set.Number : set.Number + 1), size);
        }

        usual.Follow(size);
        var isFidgeting = usual.Size < FatigueLimits.MinorShare * _state.Strongest;
        set.Add(effort, _rateHz, isFidgeting ? _settings with { Alert = FatigueBasis.Off } : _settings, sink);
        _state.Strongest = Math.Max(_state.Strongest, set.Count >= FatigueLimits.FewestRepetitions ? usual.Size : 0);
    }

    private struct State
    {
        public SetTracker Set;
        public ExerciseSize Usual;

        /// <summary>The largest usual size in any set long enough for a trend.</summary>
        public double Strongest;
        public long Next, TickStart;
        public int Hops, KnockedSet;
        public bool Masked;
    }
}
