using System.Runtime.InteropServices;

namespace EmgCluster.Recordings.Channels;

/// <summary>Running statistics that tell a muscle's signal from a counter, a switch, a force or an envelope, at any scale.</summary>
internal sealed class SignalShape(double rate)
{
    private const int ProbeSamples = 1 << 16;
    private const int FewestToJudge = 200;
    private const int FewLevels = 4;

    /// <summary>A counter has at least this many changes, and this share of them add one. The rest are wraps and lost rows.</summary>
    private const int FewestCounts = 8;
    private const double CountingShare = 0.85;

    /// <summary>A clock falls in at most this share of its changes, where a signal falls in half.</summary>
    private const double ClockFallShare = 0.03;

    /// <summary>A label or a switch changes in under this share of its samples, or under the second if it has few levels.</summary>
    private const double SteppedShare = 0.005;
    private const double FewLevelsSteppedShare = 0.1;

    /// <summary>The steps of raw EMG have over 0.01 of its variance at usual rates. A slow signal's have under this share.</summary>
    private const double SlowStepShare = 0.002;

    /// <summary>A level that moves this many times further than the fast part swings is the signal, however noisy.</summary>
    private const double SlowWander = 5;

    private readonly double[] _levels = new double[FewLevels + 1];
    private readonly SignalTexture _texture = new(rate);
    private (long Count, Texture? Texture) _judged;
    private int _levelCount;
    private double _first;
    private double _last;
    private double _minimum = double.PositiveInfinity;
    private double _maximum = double.NegativeInfinity;
    private double _sum;
    private double _squares;
    private double _stepSquares;
    private long _changes;
    private long _unitSteps;
    private long _falls;

    public long Count { get; private set; }

    public bool IsFlat => !(_maximum > _minimum);

    public bool CrossesZero => _minimum < -0.1 * (_maximum - _minimum) && _maximum > 0;

    /// <summary>Nearly every change adds one, as in a sample or packet number that may wrap.</summary>
    public bool IsCounter => _changes >= FewestCounts && _unitSteps >= CountingShare * _changes;

    /// <summary>
    /// It hardly ever falls or, if its stamps are out of order, gains a good part of its jitter with each sample, as a clock does.
    /// </summary>
    public bool Climbs => _changes >= FewestToJudge / 10
        && (_falls <= ClockFallShare * _changes
            || (_last - _first > 0.2 * Math.Sqrt(_stepSquares * Count) && Texture is { HasBursts: false }));

    public bool CouldBeRawEmg => Texture is { CouldBeRawEmg: true };

    public bool ShowsContractions => Texture is { ShowsContractions: true };

    /// <summary>
    /// Nearly all of it is a swing in a muscle's band, as in a hold with no rest. A filtered sensor's noise can look the same.
    /// </summary>
    public bool CouldBeSteadyEffort =>
        Texture is { CouldBeRawEmg: true, HasMuscleBand: true } texture && Variance <= 2 * texture.Spread * texture.Spread;

    /// <summary>It holds each value for a long time, or has hardly any values, as a label or a switch does.</summary>
    public bool IsStepped =>
        Count >= FewestToJudge && _changes < (_levelCount <= FewLevels ? FewLevelsSteppedShare : SteppedShare) * Count;

    /// <summary>
    /// Its level is its signal. Neighbouring samples are then far more alike than those of raw EMG, unless noise hides that.
    /// </summary>
    public bool IsSlow =>
        Count >= FewestToJudge && !CouldBeRawEmg
        && (_stepSquares / Count < SlowStepShare * Variance || Texture is { Wander: > SlowWander });

    /// <summary>
    /// It rises from a floor near zero, where raw EMG swings both ways about its level, even one that drifts or meets a rail.
    /// </summary>
    public bool IsOneSided
    {
        get
        {
            var range = _maximum - _minimum;
            var height = _first + (_sum / Count) - _minimum;
            var smooth = _stepSquares / Count < 0.02 * Variance;
            var onFloor = smooth ? _minimum > -0.1 * range && _minimum < 0.5 * range : _minimum >= 0 && _minimum < 0.02 * range;
            var isLopsided = onFloor && height < (smooth ? 0.7 : 0.25) * range && height < 3 * Math.Sqrt(Variance);
            return Count >= FewestToJudge && isLopsided && (!CouldBeRawEmg || (!smooth && Texture is { RestsOnFloor: true }));
        }
    }

    private Texture? Texture
    {
        get
        {
            if (_judged.Count != Count)
            {
                _judged = (Count, _texture.Judge());
            }

            return _judged.Texture;
        }
    }

    private double Variance => (_squares / Count) - Math.Pow(_sum / Count, 2);

    /// <summary>Reads the start of each channel, and goes on only with those that have shown nothing yet.</summary>
    public static SignalShape[] Probe(Recording recording)
    {
        var shapes = recording.Channels.Select(channel => new SignalShape(channel.Rate)).ToArray();
        bool Settled(int i) => shapes[i].Count >= Math.Min(ProbeSamples, recording.Channels[i].SampleCount);
        var all = Enumerable.Range(0, shapes.Length).ToArray();
        var fastest = recording.Channels.Select(c => c.SampleCount).DefaultIfEmpty().Max();
        foreach (var block in recording.ReadAll())
        {
            foreach (var i in all.Where(i => !Settled(i)))
            {
                shapes[i].Add(block[i]);
            }

            if (all.Any(i => recording.Channels[i].SampleCount == fastest && Settled(i)))
            {
                break;
            }
        }

        var flat = Array.FindAll(all, i => shapes[i].IsFlat && shapes[i].Count < recording.Channels[i].SampleCount);
        foreach (var block in flat.Length > 0 ? recording.Read(flat) : [])
        {
            for (var i = 0; i < flat.Length; i++)
            {
                shapes[flat[i]].AddOnceItMoves(block[i]);
            }
        }

        return shapes;
    }

    public void Add(double value)
    {
        if (double.IsNaN(value))
        {
            return;
        }

        if (Count++ == 0)
        {
            _first = _last = value;
        }

        var step = value - _last;
        _last = value;
        _changes += step != 0 ? 1 : 0;
        _unitSteps += step == 1 ? 1 : 0;
        _falls += step < 0 ? 1 : 0;
        _texture.Add(value);
        _stepSquares += step * step;
        _sum += value - _first;
        _squares += (value - _first) * (value - _first);
        _minimum = value < _minimum ? value : _minimum;
        _maximum = value > _maximum ? value : _maximum;
        if (_levelCount <= FewLevels && Array.IndexOf(_levels, value, 0, _levelCount) < 0)
        {
            _levels[_levelCount++] = value;
        }
    }

    private void Add(ReadOnlySpan<float> samples)
    {
        foreach (var sample in samples)
        {
            Add(sample);
        }
    }

    private void AddOnceItMoves(ReadOnlySpan<float> samples)
    {
        // Equal floats have equal bits here, and integers are searched with vector instructions.
        var bits = MemoryMarshal.Cast<float, int>(samples);
        var moves = Count == 0 || bits.ContainsAnyExcept(BitConverter.SingleToInt32Bits((float)_last));
        if (moves && Count < 2 * ProbeSamples)
        {
            Add(samples);
        }
    }
}
