using EmgCluster.Analysis.Pipeline;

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

    /// <summary>Slow activity that lasts this long is no heartbeat.</summary>
    private const double SlowEvidence = 22;

    /// <summary>Activity ends under a fifth of its own amplitude, even if the muscle has not come fully to rest.</summary>
    private const double EndShare = 0.04;

    /// <summary>A rise to this many times the power of a low lead-in of at least <see cref="LeadInHops"/> begins a new contraction.</summary>
    private const double SurgeRatio = 36;
    private const int LeadInHops = 50;

    /// <summary>Activity that has gone on for five minutes is taken for the new resting level.</summary>
    private const int LongestHops = 300 * HopClock.HopsPerSecond;

    private readonly HopClock _clock;
    private readonly EdgeFinder _edges;
    private readonly double _slowPace;
    private readonly double _hissPace;
    private bool _isEnvelope;
    private double _mvcPower;
    private long _gap;
    private State _s;

    public AutoDetector(HopClock clock, SignalBuffer signal)
    {
        (_clock, _edges) = (clock, new EdgeFinder(clock, signal));
        (_slowPace, _hissPace) = (Pace.Of(40, clock.RateHz), clock.RateHz >= 900 ? Pace.Of(235, clock.RateHz) : double.MaxValue);
        _s.Opening.Await();
    }

    public ref readonly RestLevel Rest => ref _s.Rest;

    public ref readonly Opening Opening => ref _s.Opening;

    /// <summary>The least that the resting power can be.</summary>
    public double LeastRestPower { set => _s.LeastRestPower = value; }

    /// <summary>The threshold in force, as an amplitude.</summary>
    public float Threshold => MathF.Sqrt((float)(_s.IsConfirmed ? _s.EndThreshold : StartThreshold));

    /// <summary>Whether activity has gone on for seconds that is too slow or too fast to be muscle.</summary>
    public bool SeesNoise => _s.IsConfirmed && !_isEnvelope && _s.Run.Hops > 500 && (!_s.Pace.IsAbove(_slowPace) || _s.Pace.IsAbove(_hissPace));

    private double StartThreshold => double.MaxNative(_s.Rest.Threshold, _s.EndThreshold);

    public void Configure(AnalysisSettings settings)
    {
        _isEnvelope = settings.InputIsEnvelope;
        _mvcPower = settings.Mvc is { Source: not MvcSource.Estimated } mvc ? mvc.Value * mvc.Value : 0;
        _gap = _clock.Samples(DetectorParameters.Resolve(settings.Detector == DetectorKind.Auto ? settings : AnalysisSettings.Default).GapSeconds);
    }

    public Activity Step(in HopSummary hop)
    {
        if (hop.Blind)
        {
            PassBlind();
            return default;
        }

        _s.BlindHops = 0;
        if (_s.Opening.Add(hop, _edges) && !_s.IsConfirmed)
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
    public void NoteHumRemoved()
    {
        if (!_s.IsConfirmed)
        {
            _s.Run.Hops = 0;
            _s.Rest.Forget();
            _s.Opening.ForgetLevel();
        }
    }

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

        // The last contraction's threshold stays until the signal is back at the resting level, or that has risen to meet it.
        var isAfterContraction = _s.EndThreshold > 0 && hop.Start - _s.LastEnd >= _gap;
        var wasKnown = _s.Rest.IsKnown;
        if (_s.Rest.Learn(_s.LeastRestPower, mayLeap: isAfterContraction) && isAfterContraction)
        {
            _s.EndThreshold = 0;
        }

        return !wasKnown && _s.Opening.IsUndecided && _mvcPower > 0 && _s.Rest.Power > EndShare * _mvcPower ? OpenByMvc(hop) : default;
    }

    /// <summary>An opening level over a fifth of a known MVC is no rest.</summary>
    private Activity OpenByMvc(in HopSummary hop)
    {
        _s.Run.Begin(_s.Opening.Start);
        (_s.Run.End, _s.Run.Evidence, _s.Run.Hops) = (hop.End, WeakEvidence, 10);
        (_s.Level, _s.LevelHops, _s.PeakLevel) = (_s.Rest.Power, 10, _s.Rest.Power);
        _s.Rest.Assume(_s.Level * EndShare / 2);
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
            _s.RunPower = 0;
        }

        // What lies 20 dB under the run so far is its ringing.
        run.Add(hop, Math.Max(threshold, 0.01 * _s.RunPower / Math.Max(run.Hops, 1)));
        _s.RunPower += hop.Power;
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

        var power = _s.RunPower / run.Hops;
        var needed = !_isEnvelope && !_s.Pace.IsAbove(_slowPace) ? SlowEvidence : power > 4 * threshold ? StrongEvidence : WeakEvidence * (1 + _s.Rest.Variance);
        if (run.Hops < ConfirmationHops || run.Evidence < needed || run.Doubt > 0)
        {
            return new Activity(ActivityPhase.Unconfirmed, run.Start, run.End);
        }

        if (_s.EndThreshold == 0 || run.Start - _s.LastEnd >= _gap)
        {
            (_s.Level, _s.LevelHops, _s.PeakLevel) = (power, ConfirmationHops, power);
        }

        run.Start = _edges.Rise(run.Start, EdgeShare * StartThreshold, power);
        return Confirm(standsApart: false);
    }

    private Activity Confirm(bool standsApart)
    {
        (_s.IsConfirmed, _s.Surge.Hops) = (true, 0);
        _s.Opening.Dismiss();
        SetEndThreshold();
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
            _s.Rest.Assume(_s.Level);
            return End();
        }

        _s.Pace.Add(hop.Power, hop.StepPower, 0.99);
        if (Surges(hop))
        {
            run.Start = _edges.Rise(_s.Surge.Start, 4 * _s.PeakLevel, hop.Power + (SurgeRatio * _s.PeakLevel));
            (run.Hops, _s.Level, _s.LevelHops) = (_s.Surge.Hops, _s.PeakLevel * SurgeRatio, 1);
            _s.PeakLevel = _s.Level;
            return Confirm(standsApart: true);
        }

        if (hop.Power > _s.EndThreshold)
        {
            _s.LevelHops = Math.Min(_s.LevelHops + 1, 50);
            _s.Level += (double.MinNative(hop.Power, 10 * _s.Level) - _s.Level) / _s.LevelHops;
            SetEndThreshold();
        }

        return new Activity(ActivityPhase.Confirmed, run.Start, run.End);
    }

    private bool Surges(in HopSummary hop)
    {
        ref var surge = ref _s.Surge;
        var threshold = SurgeRatio * _s.PeakLevel;
        if (!surge.IsUnderWay)
        {
            if (hop.Power <= threshold || _s.Run.Hops <= LeadInHops)
            {
                _s.PeakLevel = double.MaxNative(0.997 * _s.PeakLevel, _s.Level);
                return false;
            }

            surge.Begin(hop.Start);
        }

        surge.Add(hop, threshold);
        surge.Hops = surge.HasLapsed ? 0 : surge.Hops;
        return surge.IsUnderWay && surge.Evidence >= WeakEvidence;
    }

    /// <summary>Halfway between rest and activity on a logarithmic scale, within limits.</summary>
    private void SetEndThreshold()
    {
        var halfway = double.MinNative(Math.Sqrt(_s.PeakLevel * _s.Rest.Power), EndShare * _s.PeakLevel);
        _s.EndThreshold = double.MaxNative(double.MaxNative(halfway, 0.8 * _s.Rest.Threshold), 1e-4 * _s.Level);
    }

    private Activity End()
    {
        _s.LastEnd = _edges.Fall(_s.Run.End, EdgeShare * _s.Rest.Threshold, _s.Level);
        (_s.IsConfirmed, _s.Run.Hops) = (false, 0);
        return new Activity(ActivityPhase.Ended, _s.Run.Start, _s.LastEnd);
    }

    private struct State
    {
        public RestLevel Rest;
        public Opening Opening;
        public Excursion Run;
        public Excursion Surge;
        public Pace Pace;
        public double RunPower;

        /// <summary>The power of the last half second of activity, and the highest that this has been in the contraction.</summary>
        public double Level;
        public double PeakLevel;

        /// <summary>The power under which activity ends; zero once the signal has been back at rest.</summary>
        public double EndThreshold;
        public double LeastRestPower;
        public long LastEnd;
        public long BlindHops;
        public int LevelHops;
        public bool IsConfirmed;
    }
}
