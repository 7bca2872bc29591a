using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Detection;
using EmgCluster.Analysis.Filtering.Mains;
using EmgCluster.Analysis.Metrics;
using EmgCluster.Analysis.Quality;
using EmgCluster.Analysis.Tracking;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Pipeline;

/// <summary>Takes hops through every step of the analysis, in order.</summary>
internal sealed class LiveChain
{
    /// <summary>After three seconds of lost samples everything has been closed and reported, and further ones change nothing.</summary>
    public const int HopsUntilDormant = 3 * HopClock.HopsPerSecond;

    private readonly Conditioner _conditioner;
    private readonly PowerHistory _history = new();
    private readonly AutoDetector _auto;
    private readonly ContractionRecorder _recorder;
    private readonly ContractionFinder _contractions;

    /// <summary>The first contraction behind a gate is seen within this many samples of the gate's opening.</summary>
    private readonly long _longestGateDelay;
    private State _s;
    private Reading _latest;

    public LiveChain(HopClock clock, AnalysisSettings settings, IEnumerable<SampleSpan>? spans)
    {
        Stages = new StageChain(clock.RateHz, settings);
        _longestGateDelay = clock.Samples(0.5);
        _conditioner = new Conditioner(clock, settings);
        _auto = new AutoDetector(clock, _conditioner.Signal);
        _recorder = new ContractionRecorder(clock, _conditioner.Signal, _history, Stages);
        _contractions = spans is null
            ? new DetectedContractions(clock, _recorder, _auto, _history)
            : new GivenContractions(clock, _recorder, _auto, spans);
        Configure(settings);
    }

    public StageChain Stages { get; }

    public Reading Latest => _latest;

    public int HopsLeftInBlock => MainsCanceller.BlockHops - _s.HopsInBlock;

    public bool IsDormant => _s.LostHops >= HopsUntilDormant;

    public void Reconfigure(AnalysisSettings settings)
    {
        Configure(settings);
        Stages.Reconfigure(settings);
    }

    /// <summary>Takes the next run of ordinary hops, or else the one hop that needs a close look.</summary>
    [SkipLocalsInit]
    public void Step(InputBuffer input, IPipelineSink sink)
    {
        Unsafe.SkipInit(out HopRun room);
        var run = _conditioner.ConditionOrdinary(input, room[..HopsLeftInBlock]);
        if (run.IsEmpty)
        {
            StepClosely(input, sink);
            return;
        }

        _s.LostHops = 0;
        Analyse(run, sink);
    }

    /// <summary>Lengthens the gap of a dormant chain.</summary>
    public void PassLost(long end)
    {
        _conditioner.Log.Mark(ArtifactKind.Gap, _latest.Position, end);
        _latest.Position = end;
    }

    public void Complete(long position, IPipelineSink sink)
    {
        _contractions.Complete(position, sink);
        _conditioner.Log.Report(long.MaxValue, Stages, sink);
        Stages.Complete(position, sink);
        _latest.State = ContractionState.Rest;
    }

    /// <summary>Asks the cache for the state that the next few samples will touch.</summary>
    public void Prefetch(int samples)
    {
        _conditioner.Prefetch(samples);
        Stages.Prefetch();
        _contractions.Prefetch();
        _history.Prefetch();
        _auto.Prefetch();
        _recorder.Prefetch();
        CacheLines.Prefetch(_s);
        CacheLines.Prefetch(_latest);
    }

    public void Save(StateWriter writer)
    {
        writer.Write(_s);

        // The padding after the last field is arbitrary, and would make equal states differ.
        writer.Write((_latest.Position, _latest.Envelope, _latest.Level, _latest.Threshold, _latest.PeakRate));
        writer.Write(_latest.SecondsOnTarget);
        writer.Write((_latest.State, _latest.Grade, _latest.Quality, _latest.Masked ? 1 : 0));
        _conditioner.Save(writer);
        _history.Save(writer);
        _auto.Save(writer);
        _contractions.Save(writer);
        Stages.Save(writer);
    }

    public void Restore(StateReader reader)
    {
        reader.ReadSpan(new Span<State>(ref _s));
        (_latest.Position, _latest.Envelope, _latest.Level, _latest.Threshold, _latest.PeakRate) = reader.Read<(
            long,
            float,
            float,
            float,
            float
        )>();
        _latest.SecondsOnTarget = reader.Read<float>();
        (_latest.State, _latest.Grade, _latest.Quality, var masked) = reader.Read<(ContractionState, Grade, SignalQuality, int)>();
        _latest.Masked = masked != 0;
        _latest.SmoothedLevel = _s.Smoother.Level;
        _conditioner.Restore(reader);
        _history.Restore(reader);
        _auto.Restore(reader);
        _contractions.Restore(reader);
        Stages.Restore(reader);
    }

    private static bool IsLost(in RawHop raw)
    {
        foreach (var x in raw.Padded.Slice(1, raw.Length))
        {
            if (!ArtifactFinder.IsLost(x))
            {
                return false;
            }
        }

        return true;
    }

    private void StepClosely(InputBuffer input, IPipelineSink sink)
    {
        var raw = input.Take();
        var isLost = IsLost(raw);
        if (isLost && IsDormant)
        {
            PassLost(raw.Start + raw.Length);
            sink.OnReading(_latest);
            return;
        }

        _s.LostHops = isLost ? _s.LostHops + 1 : 0;
        var hop = _conditioner.ConditionClosely(raw);
        Analyse(new Span<HopSummary>(ref hop), sink);
    }

    private void Analyse(Span<HopSummary> run, IPipelineSink sink)
    {
        _history.FindEnvelopes(run);
        TrackLevel(run);
        foreach (ref readonly var hop in run)
        {
            var samples = _conditioner.Signal.Append(hop.Start, hop.Length);
            _history.Add(hop);
            _history.NoteLevel(hop.SmoothedLevel);
            if (hop.Blind)
            {
                WatchForGate();
            }

            _contractions.Step(hop, hop.Envelope, sink);
            if (++_s.HopsInBlock == MainsCanceller.BlockHops)
            {
                EndBlock(hop.End, sink);
            }

            _conditioner.Log.Report(hop.End, Stages, sink);
            Read(hop);
            Stages.OnHop(new Hop(hop.Start, samples, hop.Length, hop.Masked), ref _latest, sink);
            sink.OnReading(_latest);
        }
    }

    private void TrackLevel(Span<HopSummary> run)
    {
        // Copies can stay in registers.
        var tracker = _s.Tracker;
        var smoother = _s.Smoother;
        foreach (ref var hop in run)
        {
            if (hop.Blind)
            {
                hop.Level = 0;
                smoother.PassBlind();
            }
            else
            {
                hop.Level = tracker.Update(hop.RoundedPower);

                // The mixture expects the scatter of raw EMG, and would trail behind an envelope.
                smoother.Add(_history.IsEnvelope ? hop.Envelope : hop.Level);
            }

            hop.SmoothedLevel = smoother.Level;
        }

        _s.Tracker = tracker;
        _s.Smoother = smoother;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Read(in HopSummary hop) => _latest = new Reading
    {
        Position = hop.End,
        Envelope = hop.Envelope,
        Level = hop.Level,
        SmoothedLevel = hop.SmoothedLevel,
        SecondsOnTarget = _contractions.State >= ContractionState.Active ? _recorder.SecondsOnTarget : 0,
        Threshold = _contractions.Threshold,
        State = _contractions.State,
        Quality = _s.Watch.Quality,
        Masked = hop.Masked,
    };

    private void Configure(AnalysisSettings settings)
    {
        _history.IsEnvelope = settings.InputIsEnvelope;
        _auto.Configure(settings);
        _recorder.Configure(settings);
        _contractions.Configure(settings);
        if (_conditioner.Configure(settings))
        {
            _auto.Relearn(mayBeActive: false);
        }
    }

    /// <summary>
    /// A signal that stood still, was active with no rest in it, and stands still again has a gate, and that stillness is its rest.
    /// </summary>
    private void WatchForGate()
    {
        var artifacts = _conditioner.Artifacts;
        if (!artifacts.IsBackAtOpeningValue)
        {
            return;
        }

        var start =
            _contractions.State >= ContractionState.Active ? _recorder.Start
            : _auto.Opening.IsUndecided ? _auto.Opening.Start
            : long.MaxValue;
        if (start <= artifacts.OpeningEnd + _longestGateDelay)
        {
            artifacts.TakeOpeningValueAsRest();
        }
    }

    private void EndBlock(long position, IPipelineSink sink)
    {
        _s.HopsInBlock = 0;
        var maskedHum = _conditioner.MasksHum;
        var hum = _conditioner.EndBlock(position, _auto.Rest.Power);
        (_auto.LeastRestPower, _auto.HumPower) = (_conditioner.Artifacts.RoundingPower, hum.Removed);
        if (_conditioner.MasksHum)
        {
            if (!maskedHum)
            {
                _contractions.CutAt(_conditioner.HumStart(position), sink);
            }
        }
        else if (_conditioner.Artifacts.IsFlat)
        {
            // The sensor that comes back may not be the one that left.
            _auto.Relearn(mayBeActive: true);
        }
        else if (maskedHum && hum.InputShare > 0.9)
        {
            // The hum has come to stay, and the contact that let it in has its own noise.
            _auto.Relearn(mayBeActive: false);
        }
        else if (hum.Coherence > 0.5 && hum.Removed < hum.Power && hum.Power < 2 * _auto.Rest.Power)
        {
            _auto.NoteHumRemoved(hum.Power);
            if (_contractions.State < ContractionState.Active)
            {
                // A contraction that began with the recording must not be measured with the hum in it.
                _history.Forget();
                _recorder.DistrustSpectra(position);
            }
        }

        var seesNoise = _auto.SeesNoise || (_recorder.SeesNoise && _contractions.State == ContractionState.Active);
        var kinds = _conditioner.Log.TakeMarkedKinds();
        if (
            _s.Watch.AddBlock(position, kinds, _conditioner.Artifacts.IsFlat, seesNoise, hum, _conditioner.MainsHz, _auto.Rest) is
            { } change)
        {
            Stages.Emit(change, sink);
        }
    }

    private struct State
    {
        public MixtureTracker Tracker;
        public LevelSmoother Smoother;
        public SignalWatch Watch;
        public int HopsInBlock;
        public int LostHops;
    }
}
