using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Quality;

/// <summary>
/// Finds the raw samples that no muscle made: lost ones, stuck ones and spikes. Clipped ones are reported, and stay in use.
/// </summary>
internal sealed class ArtifactFinder(HopClock clock, ArtifactLog log)
{
    /// <summary>No sensor gives more in any unit, and the squares of less still fit a float.</summary>
    private const float LargestSample = 1e15f;

    /// <summary>In a range of fewer steps than this, noise reaches its own extremes again and again.</summary>
    private const int FewestStepsBetweenRails = 200;

    /// <summary>Longer than most lost packets, and shorter than the blindness that ends a contraction.</summary>
    private const double ShortestStillSeconds = 0.3;

    private readonly int _lookAhead = InputBuffer.LookAhead(clock);
    private readonly long _second = clock.Samples(1);
    private readonly long _shortestStill = clock.Samples(ShortestStillSeconds);
    private readonly bool[] _bad = new bool[clock.HopCapacity];
    private State _s = new() { Habits = new(), LastGood = float.NaN, OpeningValue = float.NaN, NeedsCloseLook = true };

    /// <summary>An envelope may stand still or jump, so only its lost samples are artifacts.</summary>
    public bool IsEnvelope { get; set; }

    /// <summary>Whether more than the lost samples is marked as bad. All is reported either way.</summary>
    public bool Masks { get; set; }

    /// <summary>Which samples of the last hop are bad, if <see cref="Inspect"/> counted any.</summary>
    public ReadOnlySpan<bool> Bad => _bad;

    /// <summary>The power of the converter's rounding, under which no resting level can lie.</summary>
    public double RoundingPower => _s.Habits.HasMoved && !IsEnvelope ? (double)_s.Habits.Resolution * _s.Habits.Resolution / 12 : 0;

    /// <summary>Whether the signal has stood still for a second or more.</summary>
    public bool IsFlat => _s.StuckSamples >= _second;

    /// <summary>
    /// Whether a signal that began by standing still has moved, and has now stood at that same value for a while again. The rest of a
    /// noise gate, or of a generator without noise, looks like this.
    /// </summary>
    public bool IsBackAtOpeningValue => _s.StuckSamples >= _shortestStill && _s.StuckValue == _s.OpeningValue && _s.Habits.HasMoved;

    /// <summary>The index after the stillness with which the signal began.</summary>
    public long OpeningEnd => _s.OpeningEnd;

    public static bool IsLost(float x) => !(Math.Abs(x) <= LargestSample);

    /// <summary>
    /// Takes hops for as long as a quick scan rules out any artifact, fills in their <see cref="HopSummary.Baseline"/>, and returns how
    /// many. The next is left for <see cref="Inspect"/>.
    /// </summary>
    /// <param name="padded">The run's samples and its look-ahead, as <see cref="RawHop.Padded"/> lays them out.</param>
    public int PassOrdinary(ReadOnlySpan<float> padded, Span<HopSummary> run)
    {
        var count = 0;
        while (count < run.Length && TryPass(padded, run[count].Length, _lookAhead, out run[count].Baseline))
        {
            padded = padded[run[count++].Length..];
        }

        return count;
    }

    /// <summary>Logs the hop's artifacts, and returns how many of its samples are bad.</summary>
    public int Inspect(in RawHop hop) => hop.Ahead > 0 && TryPass(hop.Padded, hop.Length, hop.Ahead, out _) ? 0 : LookClosely(hop);

    /// <summary>From now on the value at which the signal began is its rest, and no fault.</summary>
    public void TakeOpeningValueAsRest()
    {
        _s.IsGated = true;
        _s.StuckSamples = 0;
    }

    public void Prefetch() => CacheLines.Prefetch(_s);

    public void Save(StateWriter writer) => writer.Write(_s);

    public void Restore(StateReader reader) => reader.ReadSpan(new Span<State>(ref _s));

    /// <param name="ahead">How many later samples are known; at least one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryPass(ReadOnlySpan<float> padded, int length, int ahead, out float mean)
    {
        ref var habits = ref _s.Habits;
        var scan = SampleScan.Of(padded, length, habits.Lowest, habits.Highest, habits.FinerStep);
        mean = scan.Mean;
        if (!scan.IsOrdinary || _s.NeedsCloseLook || scan.LargestStep > habits.Jump)
        {
            return false;
        }

        // A stuck run that starts in this hop and is long enough to matter covers its last sample and the one after.
        var last = padded[length];
        if (padded[length + 1] == last && padded[ahead + 1] == last)
        {
            return false;
        }

        habits.AddHop(scan.LargestStep);
        _s.LastGood = last;
        _s.StillSamples = 0;
        return true;
    }

    private int LookClosely(in RawHop hop)
    {
        var known = hop.Known;
        var (badCount, faultCount, largestStep) = (0, 0, 0f);
        for (var i = 0; i < hop.Length; i++)
        {
            var fault = Classify(known[i..]);
            if (fault is { } kind)
            {
                log.Mark(kind, hop.Start + i, hop.Start + i + 1);
                faultCount++;
                if (!_s.Habits.HasMoved && _s.StuckSamples >= _shortestStill)
                {
                    _s.OpeningValue = _s.StuckValue;
                    _s.OpeningEnd = hop.Start + i + 1;
                }
            }
            else
            {
                largestStep = Math.Max(largestStep, Accept(known[i], hop.Start + i));
            }

            _bad[i] = fault == ArtifactKind.Gap || (fault is not null && Masks);
            badCount += _bad[i] ? 1 : 0;
            _s.NeedsCloseLook = fault is not null;
        }

        if (2 * faultCount < hop.Length)
        {
            _s.Habits.AddHop(largestStep);
        }

        return badCount;
    }

    /// <summary>What is wrong with the first of these samples, if anything.</summary>
    private ArtifactKind? Classify(ReadOnlySpan<float> samples)
    {
        var x = samples[0];
        if (IsLost(x))
        {
            (_s.StuckSamples, _s.SpikeSamples) = (0, 0);
            return ArtifactKind.Gap;
        }

        if (_s.SpikeSamples > 0 || (_s.StuckSamples > 0 && x == _s.StuckValue))
        {
            (_s.SpikeSamples, _s.StuckSamples) = _s.SpikeSamples > 0 ? (_s.SpikeSamples - 1, 0) : (0, _s.StuckSamples + 1);
            return _s.Fault;
        }

        _s.StuckSamples = 0;
        return IsEnvelope || (_s.IsGated && x == _s.OpeningValue) ? null : Begin(samples[..Math.Min(samples.Length, _lookAhead + 1)]);
    }

    /// <summary>Whether a stuck run or a spike begins with the first of these samples.</summary>
    private ArtifactKind? Begin(ReadOnlySpan<float> samples)
    {
        var x = samples[0];
        var step = Math.Abs(x - _s.LastGood);
        var jumps = step > _s.Habits.Jump;
        var run = samples.IndexOfAnyExcept(x) is >= 0 and var other ? other : samples.Length;
        var isLong = run > _lookAhead;
        if ((jumps && run == samples.Length) || _s.StillSamples >= _second || (isLong && _s.Habits.RulesOutStandingStill(_lookAhead)))
        {
            var isExtreme = _s.Habits.HasMoved && (x <= _s.Habits.Lowest || x >= _s.Habits.Highest);
            _s.Fault =
                step > 2 * _s.Habits.RecentStep && _s.Habits.HasMoved ? ArtifactKind.Dropout
                : isExtreme ? ArtifactKind.Clipping
                : ArtifactKind.Flat;
            (_s.StuckValue, _s.StuckSamples, _s.StillSamples) = (x, 1 + _s.StillSamples, 0);
            return _s.Fault;
        }

        var length = jumps && samples.Length > _lookAhead ? Excursion(samples, step / 6) : samples.Length;

        // A motor unit that fires out of rest jumps too, but not as far, and it lasts longer than 2.5 ms.
        var longestSpike = Math.Max(1, _lookAhead / (step > 4 * _s.Habits.Jump ? 2 : 4));
        if (length < samples.Length && (length <= longestSpike || length == run))
        {
            (_s.Fault, _s.SpikeSamples) = (length == run && run > 2 ? ArtifactKind.Dropout : ArtifactKind.Spike, length - 1);
            return _s.Fault;
        }

        return null;
    }

    /// <summary>How many samples pass before the signal is back, for good, within <paramref name="tolerance"/> of where it left.</summary>
    private int Excursion(ReadOnlySpan<float> samples, float tolerance)
    {
        var length = samples.Length;
        while (length > 1 && !(Math.Abs(samples[length - 1] - _s.LastGood) > tolerance))
        {
            length--;
        }

        return length;
    }

    /// <summary>Takes a sample of real signal, and returns the step that led to it.</summary>
    private float Accept(float x, long index)
    {
        ref var habits = ref _s.Habits;
        var step = float.IsNaN(_s.LastGood) ? 0 : Math.Abs(x - _s.LastGood);
        ref var rail = ref x >= habits.Highest ? ref _s.Top : ref _s.Bottom;
        if (x > habits.Highest || x < habits.Lowest)
        {
            rail.Forget();
        }
        else if ((x == habits.Highest || x == habits.Lowest) && !IsEnvelope
            && habits.Highest - habits.Lowest > FewestStepsBetweenRails * habits.Resolution && rail.Visit(index, step == 0, _second))
        {
            log.Mark(ArtifactKind.Clipping, index, index + 1);
        }

        habits.AddSample(x, step);
        (_s.LastGood, _s.StillSamples) = (x, step == 0 ? _s.StillSamples + 1 : 0);
        return step;
    }

    private struct State
    {
        public ClippingWatch Top;
        public ClippingWatch Bottom;

        /// <summary>How long the signal has been stuck, and how long it has stood still without yet being taken for stuck.</summary>
        public long StuckSamples;
        public long StillSamples;
        public long OpeningEnd;
        public SignalHabits Habits;

        /// <summary>The value at which the signal stood still before it first moved; NaN if it did not.</summary>
        public float OpeningValue;
        public float LastGood;
        public float StuckValue;

        /// <summary>How many samples of a spike are still to come.</summary>
        public int SpikeSamples;
        public ArtifactKind Fault;
        public bool NeedsCloseLook;
        public bool IsGated;
    }
}
