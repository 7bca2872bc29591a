namespace EmgCluster.Analysis.Fatigue;

/// <summary>How strong and how long a set's repetitions are, by which to tell them from the stirrings in between.</summary>
internal struct ExerciseSize(double amplitude, double seconds)
{
    private const double RecentWeight = 0.3;
    private const double FragmentLength = 0.55;
    private const double FragmentAmplitude = 0.8;

    /// <summary>The standard comes down no further than this share of its best, or ever smaller fidgets would lead it to the noise.</summary>
    private const double LeastShareOfBest = 0.5;

    private double _amplitude = amplitude, _seconds = Math.Min(LiveSegmenter.WindowSeconds, seconds), _best;

    public readonly double Size => Math.Max(_amplitude * Math.Sqrt(_seconds), LeastShareOfBest * _best);

    public readonly bool IsMinorBeside(in ExerciseSize other) => Size < FatigueLimits.MinorShare * other.Size;

    public readonly bool IsBriefBeside(in ExerciseSize other) => _seconds < FragmentLength * other._seconds;

    /// <summary>Both brief and weaker, as the braking of a weight on its way back is. Either alone may be a real repetition.</summary>
    public readonly bool IsFragmentBeside(in ExerciseSize other) => IsBriefBeside(other) && _amplitude < FragmentAmplitude * other._amplitude;

    public void Follow(in ExerciseSize latest)
    {
        _best = Math.Max(_best, Size);
        _amplitude = double.Lerp(_amplitude, latest._amplitude, RecentWeight);
        _seconds = double.Lerp(_seconds, latest._seconds, RecentWeight);
    }
}
