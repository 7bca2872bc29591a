using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Metrics;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Detection;

/// <summary>Where a valley ends the open repetition, and where the next one rises out of it. Either may be absent.</summary>
internal readonly record struct Cut(long? End, long? Start);

/// <summary>
/// Groups and splits the activity of the <see cref="AutoDetector"/> into repetitions, by one rule: a pause separates two efforts when
/// its depth times its width is large beside the effort's length. So a dip does not split a long hold, a tremor's pulses are one
/// effort, and a muscle that never relaxes is still cut at its valleys.
/// </summary>
internal sealed class RepetitionCutter(HopClock clock, PowerHistory history)
{
    /// <summary>The <see cref="Valley.Area"/> that ends an effort, for each second of it: after 3 s, a fall to a third for 0.8 s.</summary>
    private const double AreaPerSecond = 0.3;

    /// <summary>A longer effort needs no larger pause, or a short rest would not end a long hold.</summary>
    private const double LongestEffortSeconds = 3;

    /// <summary>
    /// A valley that stops short of rest must be larger than that, or a little smaller if the last repetition ended in one.
    /// </summary>
    private const double FirstValleyFactor = 1.4;
    private const double UnrelaxedValleyFactor = 0.8;

    /// <summary>A return to rest counts as at least this deep. The noise hides how far a weak effort fell.</summary>
    private const float ShallowestRestRatio = 3.3f;

    /// <summary>
    /// A valley's floor lies under this share of the crest, and the next effort rises by this ratio. A steady hold does not stray so far.
    /// </summary>
    private const float FloorShare = 0.55f;
    private const float RiseRatio = 1.6f;

    /// <summary>The same when the last repetition ended in a valley too, so that another is to be expected.</summary>
    private const float UnrelaxedFloorShare = 0.65f;
    private const float UnrelaxedRiseRatio = 1.4f;

    /// <summary>
    /// The floor of a valley after an unbroken hold of <see cref="LongHoldSeconds"/>, whose level wanders further as the muscle tires.
    /// </summary>
    private const float LongHoldFloorShare = 0.35f;
    private const double LongHoldSeconds = 12;

    /// <summary>A floor over this share of the level held before is that level again, after a spike.</summary>
    private const float HeldShare = 0.8f;

    /// <summary>
    /// The next effort climbs this share of the way back to the crest, or else to <see cref="ClearRiseRatio"/> times the floor.
    /// </summary>
    private const float ReturnShare = 0.45f;
    private const float ClearRiseRatio = 3;

    /// <summary>A repetition ends where its level fell through this share of the way from the floor to the crest.</summary>
    private const float EdgeShare = 0.3f;

    /// <summary>
    /// A level that stays under this share of the one held for <see cref="PatienceSteps"/> has ended the repetition, whether or not another
    /// follows.
    /// </summary>
    private const float LetGoShare = 0.42f;

    /// <summary>
    /// How long a valley is watched before it is taken for the end, or for the new level of the hold. The history must reach further back.
    /// </summary>
    private const int PatienceSteps = 4 * SlowLevel.StepsPerSecond;

    /// <summary>Where valleys are expected, the count does not wait so long.</summary>
    private const int UnrelaxedPatienceSteps = SlowLevel.StepsPerSecond;

    private State _s;
    private long _gap;
    private bool _isGapGiven;
    private float _targetLevel;
    private double _targetSeconds;

    /// <summary>A repetition has ended in a valley, and the activity that remains is the muscle's tone.</summary>
    public bool IsBetween => _s.IsBetween;

    public bool IsInValley => _s.Valley.IsUnderWay;

    /// <summary>The level at the bottom of the latest valley.</summary>
    public float Floor => _s.Valley.Floor;

    /// <summary>Up to here the open repetition lasts, whatever becomes of its valley.</summary>
    public long SureEnd => clock.StartOf(EarliestEndHop);

    private long EarliestEndHop =>
        Math.Max(_s.Valley.StartHop, history.LastHop - (PatienceSteps * SlowLevel.StepHops) - SlowLevel.DelayHops);

    public void Configure(AnalysisSettings settings)
    {
        _gap = clock.Samples(DetectorParameters.Resolve(settings).GapSeconds);
        _isGapGiven = settings.GapSeconds is not null;
        _targetLevel = (float?)settings.TargetLevel ?? float.PositiveInfinity;
        _targetSeconds = settings.TargetSeconds ?? 0;
    }

    /// <summary>
    /// The pause at rest that ends the open repetition, judged from its depth up to <paramref name="now"/>. A gap that the settings give is
    /// taken as it is.
    /// </summary>
    public long NeededPause(in ContractionMachine machine, long now)
    {
        if (_isGapGiven)
        {
            return _gap;
        }

        var level = history.MeanAmplitude(clock.HopOf(machine.End), clock.HopOf(now));
        var depth = MathF.Log(Math.Clamp(_s.Valley.Crest / (level + float.Epsilon), ShallowestRestRatio, Valley.DeepestRatio));
        return Math.Max(_gap, clock.Samples(NeededArea(machine.End) / depth));
    }

    /// <summary>A repetition that began at <paramref name="start"/> has just been opened.</summary>
    public void Begin(long start)
    {
        _s.Valley = Valley.At(_s.Level.Value, history.LastHop);
        _s.SwellStart = start;
        _s.LongestSwell = 0;
        _s.IsBetween = false;
    }

    /// <summary>The open repetition has ended otherwise than in a valley.</summary>
    public void NoteRest() => _s.IsUnrelaxed = false;

    /// <param name="isActive">The detector sees activity.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Cut Step(in HopSummary hop, float envelope, in ContractionMachine machine, bool isActive)
    {
        if (_s.IsBetween)
        {
            _s.LastActive = isActive ? hop.End : _s.LastActive;
            _s.IsBetween = hop.End - _s.LastActive <= _gap;
        }

        return _s.Level.Add(hop, envelope) && (machine.IsOpen || _s.IsBetween) ? Weigh(hop, machine) : default;
    }

    /// <summary>What <see cref="Step"/> comes to while no repetition is open or expected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PassRest(in HopSummary hop, float envelope) => _s.Level.Add(hop, envelope);

    public void Prefetch() => CacheLines.Prefetch(_s);

    public void Save(StateWriter writer) => writer.Write(_s);

    public void Restore(StateReader reader) => reader.ReadSpan(new Span<State>(ref _s));

    private Cut Weigh(in HopSummary hop, in ContractionMachine machine)
    {
        var level = _s.Level.Value;
        var middleHop = Math.Max(hop.Index - SlowLevel.DelayHops, 0);
        ref var valley = ref _s.Valley;
        Follow(level, middleHop);
        if (!valley.IsUnderWay)
        {
            return default;
        }

        valley.Separates = valley.Separates || Separates(middleHop);
        if (!valley.Separates)
        {
            if (valley.Steps > PatienceSteps)
            {
                valley.Settle(level, middleHop);
            }

            return default;
        }

        if (HasRisen(level) || (valley.IsOnShoulder(level) && _s.IsUnrelaxed))
        {
            var startHop = history.Edge(valley.FloorHop, hop.Index + 1, (valley.Floor + level) / 2, isRise: true);
            _s.IsUnrelaxed = true;
            return new Cut(machine.IsOpen ? End() : null, clock.StartOf(Math.Min(startHop, hop.Index)));
        }

        if (valley.IsOnShoulder(level) && valley.Floor > UnrelaxedFloorShare * valley.Crest)
        {
            // The level has crept back, as that of a hold does. A new effort rises faster.
            valley.Settle(level, middleHop);
            return default;
        }

        var hasLetGo = _s.IsUnrelaxed
            ? valley.Steps >= UnrelaxedPatienceSteps
            : valley.Steps >= PatienceSteps && valley.MeanLevel < LetGoShare * valley.Held;
        if (!hasLetGo || machine.State != ContractionState.Active)
        {
            return default;
        }

        _s.IsBetween = true;
        _s.IsUnrelaxed = true;
        _s.LastActive = hop.End;
        return new Cut(End(), null);
    }

    /// <summary>
    /// Each dip that is bridged begins a new swell. An effort is as long as its longest swell, or each merger would make the next more
    /// likely.
    /// </summary>
    private void Follow(float level, long middleHop)
    {
        var before = _s.Valley;
        _s.Valley.Add(level, middleHop, scatters: !history.IsEnvelope);
        if (before.IsUnderWay && !_s.Valley.IsUnderWay && before.Floor < FloorShare * before.Crest)
        {
            _s.LongestSwell = Math.Max(_s.LongestSwell, clock.StartOf(before.StartHop) - _s.SwellStart);
            _s.SwellStart = clock.StartOf(before.FloorHop);
        }
    }

    /// <summary>A level that is on target is never a valley.</summary>
    private bool Separates(long middleHop)
    {
        ref readonly var valley = ref _s.Valley;
        var start = clock.StartOf(valley.StartHop);
        var isLongHold = start - _s.SwellStart > clock.Samples(LongHoldSeconds);
        var share = _s.IsUnrelaxed ? UnrelaxedFloorShare : isLongHold ? LongHoldFloorShare : FloorShare;
        var isDeep = valley.Floor < share * valley.Crest && valley.Floor < HeldShare * valley.Held && valley.Floor < _targetLevel;
        var neededArea = NeededArea(start) * (_s.IsUnrelaxed ? UnrelaxedValleyFactor : FirstValleyFactor);
        return isDeep && valley.Area >= neededArea && clock.StartOf(middleHop) - start >= _gap;
    }

    private bool HasRisen(float level)
    {
        ref readonly var valley = ref _s.Valley;
        var hasReturned = level >= float.Lerp(valley.Floor, valley.Crest, ReturnShare) || level >= ClearRiseRatio * valley.Floor;
        return hasReturned && level > (_s.IsUnrelaxed ? UnrelaxedRiseRatio : RiseRatio) * valley.Floor;
    }

    private long End()
    {
        var threshold = Math.Min(float.Lerp(_s.Valley.Floor, _s.Valley.Crest, EdgeShare), _targetLevel);
        return clock.StartOf(history.Edge(EarliestEndHop, _s.Valley.FloorHop + 1, threshold, isRise: false));
    }

    /// <summary>A hold that is asked for is forgiven a dip from its first moment.</summary>
    private double NeededArea(long effortEnd)
    {
        var seconds = Math.Max(_s.LongestSwell, effortEnd - _s.SwellStart) / clock.RateHz;
        return AreaPerSecond * Math.Min(Math.Max(seconds, _targetSeconds), LongestEffortSeconds);
    }

    private struct State
    {
        public SlowLevel Level;
        public Valley Valley;
        public long SwellStart;
        public long LongestSwell;
        public long LastActive;
        public bool IsBetween;

        /// <summary>The last repetition ended in a valley.</summary>
        public bool IsUnrelaxed;
    }
}
