using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Metrics;
using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Detection;

/// <summary>Contractions from a causal detector and the four-state machine.</summary>
/// <param name="auto">It runs whichever detector is chosen, since its resting level serves the whole chain.</param>
internal sealed class DetectedContractions(HopClock clock, ContractionRecorder recorder, AutoDetector auto) : ContractionFinder
{
    private readonly long _longestBlindness = clock.Samples(0.5);
    private readonly long _humDoubt = clock.Samples(0.3);

    // The gap of a contraction that resumes must still be in the history.
    private readonly long _longestPause = clock.Samples((PowerHistory.Capacity - 16.0) / HopClock.HopsPerSecond);
    private ThresholdDetector? _published;
    private ContractionMachine _machine;
    private long _minimum;
    private long _gap;

    public override void Step(in HopSummary hop, float envelope, IPipelineSink sink)
    {
        var activity = auto.Step(hop);
        recorder.Note(hop);
        if (_published is not null)
        {
            activity = _published.Step(hop, envelope);
        }

        if (hop.Blind ? _machine.PassBlind(hop.End - hop.Start, _longestBlindness) : IsOver(activity, hop.End))
        {
            Close(activity.StandsApart ? activity.Start : hop.End, sink);
        }

        if (!hop.Blind && _machine.Advance(activity) && _machine.State == ContractionState.Active)
        {
            recorder.Announce(_machine.Start, hop.End, sink);
        }

        if (_machine.IsOpen)
        {
            recorder.Follow(_machine.Start, _machine.End, _machine.State, sink);
        }
        else if (_published is null && auto.Opening.IsUndecided)
        {
            recorder.Follow(auto.Opening.Start, auto.Opening.End, ContractionState.Rest, sink);
        }

        (State, Threshold) = (_machine.State, _published?.Threshold ?? auto.Threshold);
    }

    public override void CutAt(long position, IPipelineSink sink)
    {
        auto.Interrupt();
        _published?.Interrupt();
        if (_machine.End > position)
        {
            recorder.DistrustSpectra(position);
        }

        // Hum that swells or wavers takes a few blocks more to be sure of, so what began just before it was its start.
        Close(position - _machine.Start < _humDoubt ? _machine.Start : position, sink);
    }

    public override void Complete(long position, IPipelineSink sink)
    {
        if ((_published?.Finish(position) ?? auto.Finish()) is { Phase: ActivityPhase.Ended } last)
        {
            _machine.Advance(last);
        }

        Close(position, sink);
    }

    public override void Configure(AnalysisSettings settings)
    {
        var (_, minimumSeconds, gapSeconds) = DetectorParameters.Resolve(settings);
        (_minimum, _gap) = (clock.Samples(minimumSeconds), clock.Samples(gapSeconds));
        _published = ThresholdDetector.For(clock, settings, _published);
    }

    public override void Save(StateWriter writer)
    {
        writer.Write(_machine);
        recorder.Save(writer);
        _published?.Save(writer);
    }

    public override void Restore(StateReader reader)
    {
        reader.ReadSpan(new Span<ContractionMachine>(ref _machine));
        recorder.Restore(reader);
        _published?.Restore(reader);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOver(in Activity activity, long now) => _machine.IsOver(activity, now, _gap) || (_machine.IsOpen && now - _machine.End > _longestPause);

    private void Close(long latestEnd, IPipelineSink sink)
    {
        if (_machine.Close(latestEnd, _minimum) is { } span)
        {
            recorder.Report(span, auto.Rest.Power, sink);
        }

        State = ContractionState.Rest;
    }
}
