using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Fatigue;

/// <summary>The live fatigue analysis: sorts efforts into sets, and leaves out those too small to be part of the exercise.</summary>
internal sealed class FatigueStage : PipelineStage
{
    private const double ReferenceWeight = 0.3;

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
        var size = effort.MeanAmplitude * Math.Sqrt(Math.Min(LiveSegmenter.WindowSeconds, (effort.End - effort.Start) / _rateHz));
        if (set.Count == 0 || effort.Start - set.End >= _settings.SetRestSeconds * _rateHz)
        {
            (set, _state.Size) = (new SetTracker(set.Number + 1), size);
        }
        else if (size < FatigueLimits.MinorShare * _state.Size)
        {
            return;
        }
        else if (FatigueLimits.MinorShare * size > _state.Size)
        {
            // The exercise starts only now. A few twitches before it must not be its baseline, and do not deserve a set's number.
            var falseStart = set.Count < FatigueLimits.FewestRepetitions && !set.Alerted;
            (set, _state.Size) = (new SetTracker(falseStart ? set.Number : set.Number + 1), size);
        }

        _state.Size += ReferenceWeight * (size - _state.Size);
        set.Add(effort, _rateHz, _settings, sink);
    }

    private struct State
    {
        public SetTracker Set;

        /// <summary>The size of the set's recent repetitions.</summary>
        public double Size;
        public long Next, TickStart;
        public int Hops;
        public bool Masked;
    }
}
