using System.Runtime.CompilerServices;

namespace EmgCluster.Analysis.Grading;

/// <summary>The counts of peaks from which an effort is medium and strong.</summary>
internal readonly record struct GradeBounds(float Medium, float Strong)
{
    /// <summary>
    /// The share of all peaks that pass the threshold at about a third of the maximal amplitude, from which an effort is medium.
    /// </summary>
    public const float MediumShare = 0.2f;

    /// <summary>The share that pass at half of it, from which an effort is strong.</summary>
    public const float StrongShare = 0.5f;

    /// <summary>A grade is kept until the count falls under this share of its bound.</summary>
    private const float Hysteresis = 0.8f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Grade Of(long peaks, Grade current = Grade.None) =>
        peaks == 0 ? Grade.Weak
        : peaks >= Strong * (current == Grade.Strong ? Hysteresis : 1) ? Grade.Strong
        : peaks >= Medium * (current >= Grade.Medium ? Hysteresis : 1) ? Grade.Medium
        : Grade.Weak;
}

/// <summary>Steadies a grade that may drive a device: it changes only once another has been asked for throughout 100 ms.</summary>
internal struct GradeLatch
{
    private const int DwellHops = 10;

    private int _hopsAway;

    public Grade Grade { get; private set; }

    /// <summary>Takes the grade that the last 10 ms ask for. The first of a contraction is taken at once.</summary>
    public void Ask(Grade wanted)
    {
        _hopsAway = wanted == Grade ? 0 : _hopsAway + 1;
        if (Grade == Grade.None || _hopsAway >= DwellHops)
        {
            (Grade, _hopsAway) = (wanted, 0);
        }
    }
}
