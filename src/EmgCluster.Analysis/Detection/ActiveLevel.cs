using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Detection;

/// <summary>The power of the contraction under way, which decides where it ends and whether a new one has risen out of it.</summary>
internal struct ActiveLevel
{
    /// <summary>Activity ends under a fifth of its own amplitude, even if the muscle has not come fully to rest.</summary>
    public const double EndShare = 0.04;

    /// <summary>
    /// A rise to this many times the power of a low lead-in of at least <see cref="LeadInHops"/> begins a new contraction.
    /// </summary>
    private const double SurgeRatio = 36;
    private const double SurgeEvidence = 7;
    private const int LeadInHops = 50;
    private const int MemoryHops = 50;

    private Excursion _surge;
    private int _hops;

    /// <summary>Over the last half second.</summary>
    public double Power { get; private set; }

    /// <summary>The highest that <see cref="Power"/> has been in the last few seconds.</summary>
    public double Peak { get; private set; }

    public readonly bool HasSurged => _surge.IsUnderWay && _surge.Evidence >= SurgeEvidence;

    public readonly Excursion Surge => _surge;

    public readonly double SurgeThreshold => SurgeRatio * Peak;

    /// <param name="hops">How many hops the power rests on.</param>
    public void Begin(double power, int hops) => (Power, Peak, _hops, _surge.Hops) = (power, power, hops, 0);

    /// <param name="age">How many hops the activity has lasted.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in HopSummary hop, long age, double endThreshold)
    {
        if (age <= LeadInHops || !_surge.Follow(hop, SurgeThreshold))
        {
            (Peak, _surge.Hops) = (double.MaxNative(0.997 * Peak, Power), 0);
        }

        if (hop.Power > endThreshold)
        {
            // Clipped, so that a spike does not pass for a level.
            _hops = Math.Min(_hops + 1, MemoryHops);
            Power += (double.MinNative(hop.Power, 10 * Power) - Power) / _hops;
        }
    }

    /// <summary>Halfway between rest and activity on a logarithmic scale, within limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double EndThreshold(in RestLevel rest)
    {
        var halfway = double.MinNative(Math.Sqrt(Peak * rest.Power), EndShare * Peak);
        return double.MaxNative(double.MaxNative(halfway, 0.8 * rest.Threshold), 1e-4 * Power);
    }
}
