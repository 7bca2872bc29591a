namespace EmgCluster.Recordings.Simulation;

/// <summary>A repetition as it was made. Set and number count from 1; the median frequency is that at its middle.</summary>
public readonly record struct SimulatedRepetition(
    int Set,
    int Number,
    double StartSeconds,
    double EndSeconds,
    double Effort,
    double MedianFrequencyHz);

/// <summary>What a simulated muscle does at any time. It is worked out on demand, so an endless simulation has one too.</summary>
public sealed class SimulationTruth
{
    private const double DropoutSeconds = 0.25;

    // A contraction starts from this share of its effort, so that its true onset is one that can be seen.
    private const double EdgeShare = 0.3;

    private readonly SimulationOptions _options;
    private readonly double _period;
    private readonly double _setLength;
    private readonly double _setPeriod;

    internal SimulationTruth(SimulationOptions options)
    {
        _options = options;
        _period = options.HoldSeconds + options.RestSeconds;
        _setLength = Math.Max(0, (options.Repetitions * _period) - options.RestSeconds);
        _setPeriod = _setLength + options.SetRestSeconds;
        DurationSeconds = options.DurationSeconds ?? (2 * options.LeadInSeconds) + (options.Sets * _setPeriod) - options.SetRestSeconds;
    }

    /// <summary>Null when the simulation is endless.</summary>
    public double? DurationSeconds { get; }

    /// <summary>Every repetition in order; endless if the simulation is.</summary>
    public IEnumerable<SimulatedRepetition> Repetitions
    {
        get
        {
            var end = DurationSeconds ?? double.PositiveInfinity;
            for (var set = 0; _options.Repetitions > 0 && set < (_options.Sets ?? int.MaxValue); set++)
            {
                for (var index = 0; index < _options.Repetitions; index++)
                {
                    var start = _options.LeadInSeconds + (set * _setPeriod) + (index * _period);
                    if (start >= end)
                    {
                        yield break;
                    }

                    var slowing = 1 - FallAt((index * _period) + (_options.HoldSeconds / 2));
                    yield return new(set + 1, index + 1, start, Math.Min(end, start + _options.HoldSeconds),
                        EffortOf(set, index), _options.MedianFrequencyHz * slowing * SpeedOf(set, index));
                }
            }
        }
    }

    /// <summary>The chosen faults and the random dropouts that overlap a span.</summary>
    public IEnumerable<SimulatedFault> FaultsBetween(double startSeconds, double endSeconds) =>
        _options.Faults
            .Concat(RandomDropouts(startSeconds, endSeconds))
            .Where(fault => fault.StartSeconds < endSeconds && fault.EndSeconds > startSeconds);

    /// <summary>The effort at a time, as a fraction of the MVC.</summary>
    public double EffortAt(double seconds) => StateAt(seconds).Effort;

    internal MuscleState StateAt(double seconds)
    {
        var sinceLeadIn = seconds - _options.LeadInSeconds;
        if (sinceLeadIn < 0 || _options.Repetitions == 0)
        {
            return MuscleState.Rest;
        }

        var set = (long)(sinceLeadIn / _setPeriod);
        var inSet = sinceLeadIn - (set * _setPeriod);
        if (set >= _options.Sets || inSet >= _setLength)
        {
            return MuscleState.Rest;
        }

        var index = (int)(inSet / _period);
        var inHold = inSet - (index * _period);
        var fall = FallAt(inSet);
        if (inHold >= _options.HoldSeconds)
        {
            return new(_options.RestEffort, 1 - fall, 1 + fall);
        }

        var fromEdge = Math.Min(inHold, _options.HoldSeconds - inHold);
        var ramp = fromEdge >= _options.RampSeconds ? 1 : EdgeShare + ((1 - EdgeShare) * fromEdge / _options.RampSeconds);
        return new(Math.Max(_options.RestEffort, ramp * EffortOf(set, index)), (1 - fall) * SpeedOf(set, index), 1 + fall);
    }

    private IEnumerable<SimulatedFault> RandomDropouts(double startSeconds, double endSeconds)
    {
        if (_options.DropoutsPerMinute == 0)
        {
            yield break;
        }

        var slotSeconds = 60 / _options.DropoutsPerMinute;
        for (var slot = (long)(startSeconds / slotSeconds); slot * slotSeconds < endSeconds; slot++)
        {
            var start =
                (slot * slotSeconds)
                + (new SeededRandom(_options.Seed, RandomUse.Dropout, slot).Uniform() * (slotSeconds - DropoutSeconds));
            yield return new(SimulatedFaultKind.Dropout, start, start + DropoutSeconds);
        }
    }

    private double FallAt(double secondsIntoSet) => _options.MedianFrequencyFall * secondsIntoSet / _setLength;

    private double EffortOf(long set, int index) => _options.Effort * (1 + (_options.Variability * Deviate(RandomUse.Effort, set, index)));

    private double SpeedOf(long set, int index) => 1 + (_options.Variability / 3 * Deviate(RandomUse.Speed, set, index));

    private double Deviate(RandomUse use, long set, int index) =>
        new SeededRandom(_options.Seed, use, (set * _options.Repetitions) + index).Normal();
}

/// <summary>Effort as a fraction of the MVC; conduction speed and amplitude relative to the fresh muscle.</summary>
internal readonly record struct MuscleState(double Effort, double Speed, double Gain)
{
    public static MuscleState Rest => new(0, 1, 1);
}
