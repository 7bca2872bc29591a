using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Detection;

/// <summary>What is known of activity that is not yet confirmed: how strong it is, and how far the unfiltered signal swung with it.</summary>
internal struct Candidate
{
    /// <summary>Muscle moves the mean of 10 ms by about twice its RMS. A heartbeat or a tug on the cable lies mostly under the band, and moves it far more.</summary>
    private const double SwayRatio = 4;

    private double _sum;
    private int _hops;
    private float _lowest;
    private float _highest;

    public readonly double Power => _sum / Math.Max(_hops, 1);

    public void Clear() => (_sum, _hops, _lowest, _highest) = (0, 0, float.MaxValue, float.MinValue);

    public void Add(in HopSummary hop)
    {
        _sum += hop.Power;
        _hops++;
        (_lowest, _highest) = (float.MinNative(_lowest, hop.Baseline), float.MaxNative(_highest, hop.Baseline));
    }

    /// <param name="humPower">The power of the hum that is being removed, which moves the unfiltered signal too.</param>
    public readonly bool Sways(double humPower) => _highest - _lowest > SwayRatio * Math.Sqrt(Power + humPower);
}
