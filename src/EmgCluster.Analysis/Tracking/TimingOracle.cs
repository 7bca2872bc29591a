namespace EmgCluster.Analysis.Tracking;

/// <summary>Knows when the level changes but not to what (section V-A), and follows the leader within each segment.</summary>
/// <param name="segmentStarts">The index of each segment's first sample.</param>
internal sealed class TimingOracle(IReadOnlySet<long> segmentStarts, double range) : IPrecisionPredictor
{
    private long _position, _count;
    private double _energy;

    public double Precision => _count == 0 ? 1 : Math.Clamp(_count / _energy, 1, range);

    public void Update(double x) => (_count, _energy) = segmentStarts.Contains(++_position) ? (0, 0) : (_count + 1, _energy + (x * x));
}
