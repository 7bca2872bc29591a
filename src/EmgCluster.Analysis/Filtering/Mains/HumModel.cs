using System.Runtime.Intrinsics;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Filtering.Mains;

/// <summary>
/// The hum, as two Kalman filters see it: one for the phase and frequency that all harmonics share, one for each harmonic's own
/// amplitude. Both trust a block less the more power it has, so a contraction hardly moves them. A notch filter, in contrast,
/// takes a bite out of every contraction and rings after it. Time is counted in blocks.
/// </summary>
internal struct HumModel
{
    /// <summary>How much of a block's power can fall on one harmonic by chance, for a narrow EMG spectrum.</summary>
    private const double ChanceShare = 0.15;

    /// <summary>The variance that a block adds to the drift: the mains wanders by about 0.02 Hz in a second.</summary>
    private const double DriftWander = 1.6e-5;

    /// <summary>The relative variance that a block adds to an amplitude.</summary>
    private const float AmplitudeWander = 2e-4f;

    /// <summary>About 1.2 Hz: a recorder whose stated rate is 1% out moves the mains by half of that.</summary>
    private const double LargestDrift = 0.75;

    /// <summary>The harmonics, against the oscillator.</summary>
    public Phasors Hum;

    /// <summary>How far the hum gains on the nominal frequency in a block, in radians.</summary>
    public double Drift;

    private Vector256<float> _variance;
    private double _phaseVariance;
    private double _covariance;
    private double _driftVariance;

    public readonly double Power => Lanes.Sum(Hum.Power);

    /// <summary>Starts from the last block's lines, and from how far they turned since the block before if the two are coherent.</summary>
    public void Start(in MainsProbe probe, double blockPower)
    {
        var shared = Lanes.Sum(probe.Lines.SharedPower(probe.EarlierLines) * Phasors.Orders);
        var turned = probe.Coherence > 0.5 && shared > 0 ? Lanes.Sum(probe.Lines.LeadingPower(probe.EarlierLines)) / shared : 0;
        Drift = Math.Clamp(turned, -LargestDrift, LargestDrift);

        // The lines belong to the middle of the block, and the oscillator takes up the drift only from its end.
        var onLines = probe.Lines.Power;
        var chance = Vector256.Create((float)(ChanceShare * Math.Max(blockPower - Lanes.Sum(onLines), 1e-4 * blockPower)) + float.Epsilon);
        Hum = probe.Lines * Phasors.Turn(Drift / 2) * (onLines / (onLines + chance));
        _variance = chance + (onLines * 0.01f);
        (_phaseVariance, _covariance, _driftVariance) = (0.01, 0, 0.01);
    }

    /// <summary>Admits that the phase is no longer known well, after a block that could not be used.</summary>
    public void Coast()
    {
        _phaseVariance = Math.Min(_phaseVariance + (2 * _covariance) + _driftVariance, 1);
        _driftVariance = Math.Min(_driftVariance + DriftWander, 0.01);
        _covariance = Math.Min(_covariance + _driftVariance, 0.9 * Math.Sqrt(_phaseVariance * _driftVariance));
    }

    /// <summary>Learns from what was left on the harmonics after the model had been subtracted.</summary>
    public void Update(in MainsProbe probe, double blockPower)
    {
        Coast();
        var chance = (float)(ChanceShare * blockPower) + float.Epsilon;
        var seen = Hum + probe.Lines;
        _variance += (Hum.Power * AmplitudeWander) + Vector256.Create(chance * 1e-4f);
        if (probe.Coherence > 0.3)
        {
            // What is left is hum too, so the hum has changed.
            _variance += probe.Lines.Power * (float)(4 * probe.Coherence);
        }

        FollowPhase(probe.Lines, chance);
        var gain = _variance / (_variance + Vector256.Create(chance));
        Hum += (seen - Hum) * gain;
        _variance = gain * chance;
    }

    private void FollowPhase(Phasors left, double chance)
    {
        var leverage = (double)Lanes.Sum(Hum.Power * Phasors.Orders * Phasors.Orders);
        if (!(leverage > 0))
        {
            return;
        }

        var error = Math.Clamp(Lanes.Sum(left.LeadingPower(Hum) * Phasors.Orders) / leverage, -0.5, 0.5);
        var spread = _phaseVariance + (chance / (2 * leverage));
        var (phaseGain, driftGain) = (_phaseVariance / spread, _covariance / spread);
        Hum *= Phasors.Turn((phaseGain + (driftGain / 2)) * error);
        Drift = Math.Clamp(Drift + (driftGain * error), -LargestDrift, LargestDrift);
        _driftVariance -= driftGain * _covariance;
        _covariance *= 1 - phaseGain;
        _phaseVariance *= 1 - phaseGain;
    }
}
