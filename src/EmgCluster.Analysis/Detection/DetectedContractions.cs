using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Metrics;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Detection;

/// <summary>
/// Contractions from a causal detector and the four-state machine. With the auto detector, a <see cref="RepetitionCutter"/> decides where
/// they part.
/// </summary>
/// <param name="auto">It runs whichever detector is chosen, since its resting level serves the whole chain.</param>
internal sealed class DetectedContractions(HopClock clock, ContractionRecorder recorder, AutoDetector auto, PowerHistory history)
    : ContractionFinder
{
    /// <summary>The level before a contraction is taken over this long, or since the last one ended.</summary>
    private const int LeadInHops = HopClock.HopsPerSecond;

    private readonly long _longestBlindness = clock.Samples(0.5);
    private readonly long _humDoubt = clock.Samples(0.3);

    // Longer than any gap that can be set, and well within the history, where the gap of a contraction that resumes must still be.
    private readonly long _longestPause = clock.Samples(2.4);
    private readonly RepetitionCutter _cutter = new(clock, history);
    private ThresholdDetector? _published;
    private Progress _s;
    private long _minimum;
    private long _gap;

    public override void Step(in HopSummary hop, float envelope, IPipelineSink sink)
    {
        recorder.Note(hop);
        if (_published is null && _s.Machine.State == ContractionState.Rest && !_cutter.IsBetween && auto.TryPassAsRest(hop))
        {
            _cutter.PassRest(hop, envelope);
        }
        else
        {
            Follow(hop, envelope, sink);
        }

        State = _s.Machine.State;
        Threshold = _published?.Threshold ?? auto.Threshold;
    }

    public override void CutAt(long position, IPipelineSink sink)
    {
        auto.Interrupt();
        _published?.Interrupt();
        if (_s.Machine.End > position)
        {
            recorder.DistrustSpectra(position);
        }

        // Hum that swells or wavers takes a few blocks more to be sure of, so what began just before it was its start.
        Close(position - _s.Machine.Start < _humDoubt ? _s.Machine.Start : position, ContractionEnding.Signal, sink);
    }

    public override void Complete(long position, IPipelineSink sink)
    {
        var isCutShort = _s.Machine.State == ContractionState.Active;
        if ((_published?.Finish(position) ?? auto.Finish()) is { Phase: ActivityPhase.Ended } last && _s.Machine.IsOpen)
        {
            _s.Machine.Advance(last);
        }

        Close(position, isCutShort ? ContractionEnding.Signal : ContractionEnding.Rest, sink);
    }

    public override void Configure(AnalysisSettings settings)
    {
        var (_, minimumSeconds, gapSeconds) = DetectorParameters.Resolve(settings);
        _minimum = clock.Samples(minimumSeconds);
        _gap = clock.Samples(gapSeconds);
        _cutter.Configure(settings);
        _published = ThresholdDetector.For(clock, settings, _published);
    }

    public override void Prefetch()
    {
        _cutter.Prefetch();
        CacheLines.Prefetch(_s);
    }

    public override void Save(StateWriter writer)
    {
        writer.Write(_s);
        _cutter.Save(writer);
        recorder.Save(writer);
        _published?.Save(writer);
    }

    public override void Restore(StateReader reader)
    {
        reader.ReadSpan(new Span<Progress>(ref _s));
        _cutter.Restore(reader);
        recorder.Restore(reader);
        _published?.Restore(reader);
    }

    private void Follow(in HopSummary hop, float envelope, IPipelineSink sink)
    {
        ref var machine = ref _s.Machine;
        var activity = auto.Step(hop);
        var isOutOfValley = false;
        if (_published is null)
        {
            isOutOfValley = CutAtValley(hop, envelope, ref activity, sink);
        }
        else
        {
            activity = _published.Step(hop, envelope);
        }

        if (hop.Blind ? machine.PassBlind(hop.End - hop.Start, _longestBlindness) : IsOver(activity, hop.End))
        {
            End(hop, activity, sink);
        }

        if (!hop.Blind && machine.Advance(activity))
        {
            Open(hop, isOutOfValley, sink);
        }

        if (machine.IsOpen)
        {
            var isInValley = _published is null && _cutter.IsInValley && machine.State == ContractionState.Active;
            var sureEnd = _published is null && _cutter.IsInValley ? Math.Min(machine.End, _cutter.SureEnd) : machine.End;
            recorder.Follow(machine.Start, sureEnd, machine.State, isInValley, sink);
        }
        else if (_published is null && auto.Opening.IsUndecided)
        {
            recorder.Follow(auto.Opening.Start, auto.Opening.End, ContractionState.Rest, isInValley: false, sink);
        }
    }

    /// <summary>Lets the cutter overrule the detector, which sees only that the muscle is active.</summary>
    /// <returns>Whether a repetition has just risen out of a valley.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CutAtValley(in HopSummary hop, float envelope, ref Activity activity, IPipelineSink sink)
    {
        var cut = _cutter.Step(hop, envelope, _s.Machine, activity.Phase >= ActivityPhase.Confirmed);
        if (cut.End is { } end)
        {
            Close(end, ContractionEnding.Valley, sink);
        }

        if (cut.Start is { } start)
        {
            activity = new Activity(ActivityPhase.Confirmed, start, hop.End);
        }
        else if (_cutter.IsBetween && !activity.StandsApart)
        {
            activity = default;
        }

        return cut.Start is not null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOver(in Activity activity, long now)
    {
        ref readonly var machine = ref _s.Machine;
        if (!machine.IsOver(activity, now, _gap))
        {
            return machine.IsOpen && now - machine.End > _longestPause;
        }

        var pauseEnd = activity.Phase == ActivityPhase.None ? now : activity.Start;
        return _published is not null
            || machine.IsOver(activity, now, _cutter.NeededPause(machine, pauseEnd))
            || now - machine.End > _longestPause;
    }

    private void Open(in HopSummary hop, bool isOutOfValley, IPipelineSink sink)
    {
        var start = _s.Machine.Start;
        var startHop = clock.HopOf(start);
        _s.LeadInAmplitude = _published is not null ? 0
            : isOutOfValley ? _cutter.Floor
            : history.MeanAmplitude(Math.Max(_s.LastEndHop, startHop - LeadInHops), startHop - PowerHistory.Reach);
        _cutter.Begin(start);
        if (_s.Machine.State == ContractionState.Active)
        {
            recorder.Announce(start, hop.End, sink);
        }
    }

    private void End(in HopSummary hop, in Activity activity, IPipelineSink sink)
    {
        if (activity.StandsApart)
        {
            Close(activity.Start, ContractionEnding.Surge, sink);
            return;
        }

        _cutter.NoteRest();
        Close(hop.End, hop.Blind ? ContractionEnding.Signal : ContractionEnding.Rest, sink);
    }

    private void Close(long latestEnd, ContractionEnding ending, IPipelineSink sink)
    {
        if (_s.Machine.Close(latestEnd, _minimum) is { } span)
        {
            _s.LastEndHop = clock.HopOf(span.End);
            recorder.Report(span, Math.Max(Math.Sqrt(auto.Rest.Power), _s.LeadInAmplitude), ending, sink);
        }

        State = ContractionState.Rest;
    }

    private struct Progress
    {
        public ContractionMachine Machine;
        public long LastEndHop;

        /// <summary>The level from which the open contraction rose. Tone or a tremor keeps it above the resting level.</summary>
        public float LeadInAmplitude;
    }
}
