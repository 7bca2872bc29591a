using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Detection;

/// <summary>
/// A run of hops over a threshold, followed by a cumulative sum. Each hop adds its power over the threshold, less one, and at most
/// one: so no single hop, however large, is more than one hop's evidence. The run began where the sum left zero, and has so far
/// ended where the sum was highest.
/// </summary>
internal struct Excursion
{
    /// <summary>A fall of the sum by this much, which takes 30 to 50 ms of rest, ends the run.</summary>
    private const double Release = 3;

    public long Start;
    public long End;

    /// <summary>The highest that the sum has been.</summary>
    public double Evidence;

    /// <summary>How far the sum now lies below that.</summary>
    public double Doubt;

    /// <summary>Hops since the start; zero while there is no run.</summary>
    public long Hops;

    public readonly bool IsUnderWay => Hops > 0;

    public readonly bool HasLapsed => Doubt >= Math.Min(Evidence, Release);

    public void Begin(long start) => (Start, End, Evidence, Doubt, Hops) = (start, start, 0, 0, 0);

    /// <summary>Begins a run at a hop over the threshold, and drops one that lapses. Returns whether one is under way.</summary>
    public bool Follow(in HopSummary hop, double threshold)
    {
        if (!IsUnderWay)
        {
            if (hop.Power <= threshold)
            {
                return false;
            }

            Begin(hop.Start);
        }

        Add(hop, threshold);
        Hops = HasLapsed ? 0 : Hops;
        return IsUnderWay;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in HopSummary hop, double threshold)
    {
        var doubt = Doubt + 1 - double.MinNative(hop.Power / threshold, 2);
        Evidence -= double.MinNative(doubt, 0);
        Doubt = double.MaxNative(doubt, 0);
        End = doubt <= 0 ? hop.End : End;
        Hops++;
    }
}
