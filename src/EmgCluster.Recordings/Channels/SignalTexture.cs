namespace EmgCluster.Recordings.Channels;

/// <summary>
/// Sets the fast part of a signal beside its level, over short stretches.
/// Raw EMG is a fast swing about a level that has nothing to do with it,
/// whatever offset, drift or rail it lies on. In an envelope, a force or a movement, the level is the signal.
/// </summary>
internal sealed class SignalTexture(double rate)
{
    /// <summary>Short enough that a burst in gait spans several stretches, and long enough for several cycles of EMG.</summary>
    private const double StretchSeconds = 0.05;
    private const int ShortestStretch = 32;
    private const int LongestStretch = 1024;
    private const int FewestStretches = 6;

    /// <summary>A muscle goes from rest to work within this many stretches.</summary>
    private const int OnsetStretches = 8;

    /// <summary>What a smooth curve leaves about a straight line has little more than one cycle in a stretch.</summary>
    private const double FewestCyclesInStretch = 2;

    /// <summary>EMG has its power above this, and envelopes and movements below it.</summary>
    private const double SlowestHertz = 20;

    /// <summary>Hum alone has a lower RMS frequency than this.</summary>
    private const double AboveMainsHertz = 65;

    /// <summary>
    /// A converter's white noise has an RMS frequency of 1.41 radians a sample. EMG has less, unless it is sampled slowly.
    /// </summary>
    private const double MostColouredRadians = 1.15;

    /// <summary>A value that is held between updates changes in fewer of its samples.</summary>
    private const double LeastChangeShare = 0.3;

    /// <summary>How many times stronger than at rest the fast part of a contraction is, at the least.</summary>
    private const double LeastBurstRatio = 3;

    /// <summary>The level of EMG rises by 1.3 times its spread once it is rectified, and by 0.7 times if half of it is cut off.</summary>
    private const double LeastFollowingSlope = 0.5;
    private const double LeastFollowingCorrelation = 0.5;

    private readonly int _length = (int)Math.Clamp(rate * StretchSeconds, ShortestStretch, LongestStretch);
    private readonly List<Stretch> _stretches = [];
    private Sums _sums;

    public void Add(double value)
    {
        _sums.Add(value);
        if (_sums.Count == _length)
        {
            _stretches.Add(_sums.ToStretch());
            _sums = default;
        }
    }

    /// <summary>Null if too little of the signal moves to tell.</summary>
    public Texture? Judge()
    {
        var live = LiveStretches();
        if (live.Length < FewestStretches)
        {
            return null;
        }

        var ripples = Array.ConvertAll(live, stretch => stretch.Ripple);
        var loudRipple = Quantile(ripples, 0.98);
        var quietRipple = Quantile(ripples, 0.1);
        var loud = Array.FindAll(live, stretch => stretch.Ripple >= 0.7 * loudRipple);
        var quiet = Array.FindAll(live, stretch => stretch.Ripple <= quietRipple);
        var radiansPerSample = Quantile(Array.ConvertAll(loud, stretch => stretch.RadiansPerSample), 0.5);
        var quietRadians = Quantile(Array.ConvertAll(quiet, stretch => stretch.RadiansPerSample), 0.5);
        var changeShare = Quantile(Array.ConvertAll(loud, stretch => stretch.ChangeShare), 0.5);

        var lag = Math.Min(OnsetStretches, live.Length / 4);
        var levelMoves = Moves(Array.ConvertAll(live, stretch => stretch.Level), lag);
        var spreadMoves = Moves(Array.ConvertAll(ripples, ripple => ripple / radiansPerSample), lag);
        var briefMoves = Moves(Array.ConvertAll(live, stretch => stretch.Spread), lag);
        var floor = live.Min(stretch => stretch.Lowest);
        return new Texture(
            IsFast: radiansPerSample / Math.Tau >= Math.Max(FewestCyclesInStretch / _length, SlowestHertz / rate)
                && changeShare >= LeastChangeShare,
            HasMuscleBand: radiansPerSample * rate / Math.Tau >= AboveMainsHertz && quietRadians <= MostColouredRadians,
            Spread: loudRipple / radiansPerSample,
            HasBursts: loudRipple >= LeastBurstRatio * quietRipple,
            LevelFollows: Follows(levelMoves, spreadMoves) || Follows(levelMoves, briefMoves),
            RestsOnFloor: Quantile(Array.ConvertAll(quiet, stretch => (stretch.Lowest - floor) / stretch.Ripple), 0.5) < 0.5,
            Wander: Quantile(Array.ConvertAll(levelMoves, Math.Abs), 0.95) * radiansPerSample / loudRipple);
    }

    private static double Quantile(double[] values, double share)
    {
        var sorted = (double[])values.Clone();
        Array.Sort(sorted);
        return sorted[(int)(share * (sorted.Length - 1))];
    }

    /// <summary>The changes over <paramref name="lag"/> values, less their median, which is a steady drift.</summary>
    private static double[] Moves(double[] values, int lag)
    {
        var moves = new double[values.Length - lag];
        for (var i = 0; i < moves.Length; i++)
        {
            moves[i] = values[i + lag] - values[i];
        }

        var drift = Quantile(moves, 0.5);
        return Array.ConvertAll(moves, move => move - drift);
    }

    private static bool Follows(double[] levelMoves, double[] spreadMoves)
    {
        double product = 0;
        double levelSquares = 0;
        double spreadSquares = 0;
        for (var i = 0; i < levelMoves.Length; i++)
        {
            product += levelMoves[i] * spreadMoves[i];
            levelSquares += levelMoves[i] * levelMoves[i];
            spreadSquares += spreadMoves[i] * spreadMoves[i];
        }

        return product > LeastFollowingSlope * spreadSquares
            && product > LeastFollowingCorrelation * Math.Sqrt(levelSquares * spreadSquares);
    }

    /// <summary>
    /// The stretches that are not on a rail or beside one.
    /// Each has the middle ripple of three, so that one step or spike is no burst.
    /// </summary>
    private Stretch[] LiveStretches()
    {
        var live = new List<Stretch>(_stretches.Count);
        for (var i = 1; i < _stretches.Count - 1; i++)
        {
            var before = _stretches[i - 1].Ripple;
            var after = _stretches[i + 1].Ripple;
            if (before > 0 && after > 0 && _stretches[i] is { Ripple: > 0, RadiansPerSample: > 0 } stretch)
            {
                live.Add(stretch with { Ripple = Math.Clamp(stretch.Ripple, Math.Min(before, after), Math.Max(before, after)) });
            }
        }

        return [.. live];
    }

    /// <param name="Ripple">The standard deviation of the steps from sample to sample.</param>
    /// <param name="Spread">The standard deviation about a straight line.</param>
    /// <param name="RadiansPerSample">The ripple over the spread, which is the RMS frequency.</param>
    private readonly record struct Stretch(
        double Level, double Lowest, double Ripple, double Spread, double RadiansPerSample, double ChangeShare);

    /// <summary>Sums over a stretch, of samples less its first, so that an offset costs no precision.</summary>
    private struct Sums
    {
        public int Count;
        private int _changes;
        private double _first;
        private double _last;
        private double _lowest;
        private double _sum;
        private double _squares;
        private double _moment;
        private double _stepSquares;

        public void Add(double sample)
        {
            _first = Count == 0 ? sample : _first;
            var value = sample - _first;
            _changes += value != _last ? 1 : 0;
            _stepSquares += (value - _last) * (value - _last);
            _last = value;
            _lowest = value < _lowest ? value : _lowest;
            _sum += value;
            _squares += value * value;
            _moment += value * Count;
            Count++;
        }

        public readonly Stretch ToStretch()
        {
            var mean = _sum / Count;
            var covariance = (_moment / Count) - (mean * (Count - 1) / 2);
            var timeVariance = (((double)Count * Count) - 1) / 12;
            var spread = Math.Sqrt(Math.Max(0, (_squares / Count) - (mean * mean) - (covariance * covariance / timeVariance)));
            var meanStep = _last / (Count - 1);
            var ripple = Math.Sqrt(Math.Max(0, (_stepSquares / (Count - 1)) - (meanStep * meanStep)));
            return new Stretch(_first + mean, _first + _lowest, ripple, spread, spread > 0 ? ripple / spread : 0, (double)_changes / Count);
        }
    }
}

/// <param name="IsFast">Where it is strongest, it swings as quickly as EMG does.</param>
/// <param name="HasMuscleBand">Its fast part is not hum and, even where it is weakest, not white noise.</param>
/// <param name="Spread">The standard deviation of its fast part where that is strongest.</param>
/// <param name="HasBursts">Its fast part comes and goes.</param>
/// <param name="LevelFollows">Its level rises with its fast part, as that of rectified or smoothed EMG does.</param>
/// <param name="RestsOnFloor">Even its quiet stretches reach down to its lowest value.</param>
/// <param name="Wander">
/// How far its level moves while a muscle could switch on, beyond a steady drift, in spreads of its strongest fast part.
/// </param>
internal sealed record Texture(
    bool IsFast, bool HasMuscleBand, double Spread, bool HasBursts, bool LevelFollows, bool RestsOnFloor, double Wander)
{
    /// <summary>Noise on a level that moves further than this is a slow sensor's.</summary>
    private const double MostWanderOfNoise = 2;

    /// <summary>Bursts, or its band, show a muscle even on a baseline that moves with its cable.</summary>
    private const double MostWanderUnderMuscle = 20;

    /// <summary>Raw EMG, or the noise of an electrode on a resting muscle.</summary>
    public bool CouldBeRawEmg =>
        IsFast && !LevelFollows && Wander <= (HasBursts || HasMuscleBand ? MostWanderUnderMuscle : MostWanderOfNoise);

    /// <summary>So like a working muscle that it outweighs a name.</summary>
    public bool ShowsContractions => CouldBeRawEmg && HasBursts && Wander <= 1;
}
