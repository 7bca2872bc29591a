using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Quality;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Detection;

/// <summary>
/// The default detector. Activity is an <see cref="Excursion"/> of the power over the <see cref="RestLevel"/>. Every rule is a
/// ratio of powers or a time, so neither the unit nor the gain matters. docs/live-analysis.md gives the reasons for each.
/// </summary>
internal sealed class AutoDetector
{
    private const int ConfirmationHops = (int)(DetectorParameters.ConfirmationSeconds * HopClock.HopsPerSecond);

    /// <summary>The evidence that confirms activity which is well over the threshold, and any activity.</summary>
    private const double StrongEvidence = 4;
    private const double WeakEvidence = 7;

    /// <summary>Once activity is sure, its edges are sought at this share of the threshold.</summary>
    private const double EdgeShare = 0.7;

    /// <summary>Heartbeats and tugs on the cable have their power below this.</summary>
    private const double SlowestMuscleHz = 40;

    /// <summary>Slow activity that lasts this long is no heartbeat.</summary>
    private const double SlowEvidence = 22;

    /// <summary>Activity that has gone on for five minutes is taken for the new resting level.</summary>
    private const int LongestHops = 300 * HopClock.HopsPerSecond;

    private readonly HopClock _clock;
    private readonly EdgeFinder _edges;
    private readonly double _slowPace;
    private bool _isEnvelope;
    private double _mvcPower;
    private long _gap;
    private State _s;

    public AutoDetector(HopClock clock, SignalBuffer signal)
    {
        _clock = clock;
        _edges = new EdgeFinder(clock, signal);
        _slowPace = Pace.Of(SlowestMuscleHz, clock.RateHz);
        _s.Opening.Await();
    }

    public ref readonly RestLevel Rest => ref _s.Rest;

    public ref readonly Opening Opening => ref _s.Opening;

    /// <summary>The least that the resting power can be.</summary>
    public double LeastRestPower { set => _s.LeastRestPower = value; }

    /// <summary>The power of the hum that is being removed.</summary>
    public double HumPower { set => _s.HumPower = value; }

    /// <summary>The threshold in force, as an amplitude.</summary>
    public float Threshold
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MathF.Sqrt((float)(_s.IsConfirmed ? _s.EndThreshold : StartThreshold));
    }

    /// <summary>Whether activity has gone on for seconds that is too slow to be muscle.</summary>
    public bool SeesNoise =>
        _s.IsConfirmed
        && !_isEnvelope
        && _s.Run.Hops > NoiseSpectrum.ShortestSeconds * HopClock.HopsPerSecond
        && !_s.Pace.IsAbove(_slowPace);

    private double StartThreshold => double.MaxNative(_s.Rest.Threshold, _s.EndThreshold);

    public void Configure(AnalysisSettings settings)
    {
        _isEnvelope = settings.InputIsEnvelope;
        _mvcPower = settings.Mvc is { Source: not MvcSource.Estimated } mvc ? mvc.Value * mvc.Value : 0;
        _gap = _clock.Samples(
            DetectorParameters.Resolve(settings.Detector == DetectorKind.Auto ? settings : AnalysisSettings.Default).GapSeconds);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Activity Step(in HopSummary hop)
    {
        if (hop.Blind)
        {
            PassBlind();
            return default;
        }

        _s.BlindHops = 0;
        if (!_s.Opening.IsSettled && _s.Opening.Add(hop, _edges) && !_s.IsConfirmed)
        {
            _s.Run.Hops = 0;
            _s.Rest.Assume(Math.Max(_s.Opening.LullPower, _s.LeastRestPower));
            return new Activity(ActivityPhase.Ended, _s.Opening.Start, _s.Opening.End);
        }

        if (_s.IsConfirmed)
        {
            return Continue(hop);
        }

        return _s.Run.IsUnderWay || (hop.Power > StartThreshold && _s.Rest.IsKnown) ? Weigh(hop) : Idle(hop);
    }

    /// <summary>Takes a hop in which a resting muscle goes on resting, as most do. Any other is left for <see cref="Step"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPassAsRest(in HopSummary hop)
    {
        if (hop.Blind || _s.IsConfirmed || _s.Run.IsUnderWay || !_s.Opening.IsSettled || hop.Power > StartThreshold)
        {
            return false;
        }

        _s.BlindHops = 0;
        if (_s.Rest.Add(hop.Power, hop.StepPower))
        {
            LearnRest(hop);
        }

        return true;
    }

    /// <summary>The activity that the end of the stream cuts off.</summary>
    public Activity Finish() => _s.IsConfirmed ? End() : default;

    /// <summary>Drops the activity under way, which was an artifact.</summary>
    public void Interrupt()
    {
        (_s.Run.Hops, _s.IsConfirmed, _s.EndThreshold) = (0, false, 0);
        _s.Opening.Dismiss();
    }

    /// <summary>Learns the resting level afresh.</summary>
    /// <param name="mayBeActive">The signal comes back as at the start of a recording, perhaps within a contraction.</param>
    public void Relearn(bool mayBeActive)
    {
        if (_s.IsConfirmed || !_s.Rest.IsKnown && !mayBeActive)
        {
            return;
        }

        Interrupt();
        _s.Rest.Forget();
        if (mayBeActive)
        {
            _s.Opening.Await();
        }
    }

    /// <summary>Much of the level so far was hum, and is gone from now on.</summary>
    public void NoteHumRemoved(double humPower)
    {
        if (!_s.IsConfirmed)
        {
            _s.Run.Hops = 0;
            _s.Rest.Forget();
            _s.Opening.ForgetLevel(humPower);
        }
    }

    public void Prefetch() => CacheLines.Prefetch(_s);

    public void Save(StateWriter writer) => writer.Write(_s);

    public void Restore(StateReader reader) => reader.ReadSpan(new Span<State>(ref _s));

    /// <summary>After a real break, activity must prove itself again, or the break's own ringing would lengthen a contraction.</summary>
    private void PassBlind()
    {
        if (++_s.BlindHops == ConfirmationHops)
        {
            (_s.Run.Hops, _s.IsConfirmed) = (0, false);
        }
        else if (_s.BlindHops == HopClock.HopsPerSecond / 2 && _s.Opening.IsUndecided)
        {
            _s.Opening.Await();
        }
    }

    private Activity Idle(in HopSummary hop)
    {
        if (!_s.Rest.Add(hop.Power, hop.StepPower))
        {
            return default;
        }

        var wasKnown = _s.Rest.IsKnown;
        LearnRest(hop);
        return !wasKnown && _s.Opening.IsUndecided && _mvcPower > 0 && _s.Rest.Power > ActiveLevel.EndShare * _mvcPower
            ? OpenByMvc(hop)
            : default;
    }

    private void LearnRest(in HopSummary hop)
    {
        // The last contraction's threshold stays until the signal is back at the resting level, or that has risen to meet it.
        var isAfterContraction = _s.EndThreshold > 0 && hop.Start - _s.LastEnd >= _gap;
        if (_s.Rest.Learn(_s.LeastRestPower, mayLeap: isAfterContraction) && isAfterContraction)
        {
            _s.EndThreshold = 0;
        }
    }

    /// <summary>An opening level over a fifth of a known MVC is no rest.</summary>
    private Activity OpenByMvc(in HopSummary hop)
    {
        _s.Run.Begin(_s.Opening.Start);
        (_s.Run.End, _s.Run.Evidence, _s.Run.Hops) = (hop.End, WeakEvidence, 10);
        _s.Active.Begin(_s.Rest.Power, 10);
        _s.Rest.Assume(_s.Active.Power * ActiveLevel.EndShare / 2);
        return Confirm(standsApart: false);
    }

    /// <summary>Weighs the evidence for activity that is not yet confirmed.</summary>
    private Activity Weigh(in HopSummary hop)
    {
        ref var run = ref _s.Run;
        var threshold = StartThreshold;
        if (!run.IsUnderWay)
        {
            run.Begin(hop.Start);
            _s.Pace.Clear();
            _s.Candidate.Clear();
        }

        // What lies 20 dB under the run so far is its ringing.
        run.Add(hop, Math.Max(threshold, 0.01 * _s.Candidate.Power));
        _s.Candidate.Add(hop);
        if (run.HasLapsed)
        {
            run.Hops = 0;
            return default;
        }

        if (run.Hops > 2)
        {
            // The first hops are left out: a knock is fast for an instant, and only its ringing lasts.
            _s.Pace.Add(hop.Power - _s.Rest.Power, hop.StepPower - _s.Rest.StepPower, 1);
        }

        var power = _s.Candidate.Power;
        var isSlow = !_isEnvelope && (!_s.Pace.IsAbove(_slowPace) || _s.Candidate.Sways(_s.HumPower));
        var needed = isSlow ? SlowEvidence : power > 4 * threshold ? StrongEvidence : WeakEvidence * (1 + _s.Rest.Variance);
        if (run.Hops < ConfirmationHops || run.Evidence < needed || run.Doubt > 0)
        {
            return new Activity(ActivityPhase.Unconfirmed, run.Start, run.End);
        }

        if (_s.EndThreshold == 0 || run.Start - _s.LastEnd >= _gap)
        {
            _s.Active.Begin(power, ConfirmationHops);
        }

        run.Start = _edges.Rise(run.Start, EdgeShare * StartThreshold, power);
        return Confirm(standsApart: false);
    }

    private Activity Confirm(bool standsApart)
    {
        (_s.IsConfirmed, _s.EndThreshold) = (true, _s.Active.EndThreshold(_s.Rest));
        _s.Opening.Dismiss();
        return new Activity(ActivityPhase.Confirmed, _s.Run.Start, _s.Run.End, standsApart);
    }

    private Activity Continue(in HopSummary hop)
    {
        ref var run = ref _s.Run;
        run.Add(hop, _s.EndThreshold);
        if (run.HasLapsed)
        {
            return End();
        }

        if (run.Hops >= LongestHops)
        {
            _s.Rest.Assume(_s.Active.Power);
            return End();
        }

        _s.Pace.Add(hop.Power, hop.StepPower, 0.99);
        _s.Active.Add(hop, run.Hops, _s.EndThreshold);
        if (_s.Active.HasSurged)
        {
            return Split(_s.Active.Surge, 4 * _s.Active.Peak, _s.Active.SurgeThreshold);
        }

        _s.EndThreshold = _s.Active.EndThreshold(_s.Rest);
        return new Activity(ActivityPhase.Confirmed, run.Start, run.End);
    }

    /// <summary>
    /// Begins a new contraction of about <paramref name="power"/> where the one under way rose over <paramref name="threshold"/>.
    /// </summary>
    private Activity Split(Excursion rise, double threshold, double power)
    {
        (_s.Run.Start, _s.Run.Hops) = (_edges.Rise(rise.Start, threshold, power), rise.Hops);
        _s.Active.Begin(power, 1);
        return Confirm(standsApart: true);
    }

    private Activity End()
    {
        _s.LastEnd = _edges.Fall(_s.Run.End, EdgeShare * _s.Rest.Threshold, _s.Active.Power);
        (_s.IsConfirmed, _s.Run.Hops) = (false, 0);
        return new Activity(ActivityPhase.Ended, _s.Run.Start, _s.LastEnd);
    }

    private struct State
    {
        public RestLevel Rest;
        public Opening Opening;
        public Excursion Run;
        public Candidate Candidate;
        public Pace Pace;
        public ActiveLevel Active;

        /// <summary>The power under which activity ends; zero once the signal has been back at rest.</summary>
        public double EndThreshold;
        public double LeastRestPower;
        public double HumPower;
        public long LastEnd;
        public long BlindHops;
        public bool IsConfirmed;
    }
}
