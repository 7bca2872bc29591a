using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Detection;

/// <summary>
/// A fall within activity that stops short of the resting level. A muscle that bears weight between repetitions never rests,
/// and a noise floor may have risen while a contraction hid it.
/// </summary>
internal struct Valley
{
    /// <summary>A valley lies under this share of the power before it: about a third of the amplitude.</summary>
    private const double Share = 0.12;
    private const double DeepEvidence = 10;

    /// <summary>The far side has at least twice the valley's amplitude, for longer than a heartbeat.</summary>
    private const double RiseRatio = 4;
    private const double RiseEvidence = 12;

    private Excursion _rise;
    private double _evidence;
    private double _sum;
    private int _hops;

    public readonly bool IsUnderWay => _hops > 0;

    /// <summary>Whether the fall has been too deep and too long for the usual flutter of a hold.</summary>
    public bool IsDeep { get; private set; }

    public long Start { get; private set; }

    public double Threshold { get; private set; }

    public readonly double Power => _sum / _hops;

    /// <summary>Whether a deep valley has been left for new activity, which is <see cref="Rise"/>.</summary>
    public readonly bool IsCrossed => _rise.IsUnderWay && _rise.Evidence >= RiseEvidence;

    public readonly Excursion Rise => _rise;

    public readonly double RiseThreshold => double.MaxNative(Threshold, RiseRatio * Power);

    public void Clear() => (_hops, _rise.Hops, IsDeep) = (0, 0, false);

    /// <param name="activePower">The power of the activity so far.</param>
    /// <param name="gap">A valley of fewer samples is not deep.</param>
    public void Add(in HopSummary hop, double activePower, long gap)
    {
        if (!IsUnderWay)
        {
            if (hop.Power >= Share * activePower)
            {
                return;
            }

            (Start, Threshold, _evidence, _sum) = (hop.Start, Share * activePower, 0, 0);
        }

        if (IsDeep && _rise.Follow(hop, RiseThreshold))
        {
            return;
        }

        var power = double.MinNative(hop.Power, 2 * Threshold);
        _evidence += 1 - (power / Threshold);
        _sum += power;
        IsDeep |= _evidence >= DeepEvidence && hop.End - Start >= gap;
        _hops = IsDeep || _evidence > 0 ? _hops + 1 : 0;
    }
}
