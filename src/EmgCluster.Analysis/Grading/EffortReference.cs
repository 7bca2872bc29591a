using System.Runtime.CompilerServices;

namespace EmgCluster.Analysis.Grading;

/// <summary>
/// Stands in for a calibration by working out the mean step between samples that a full effort would have: from the MVC and
/// the shape of this channel's signal or, without an MVC, from its strongest efforts so far.
/// </summary>
internal struct EffortReference
{
    /// <summary>
    /// <see cref="Mobd.GainFor"/> of a calibration's threshold, for a mean step of 1. For Gaussian noise in the EMG band it runs
    /// from 2.0 at 500 samples a second to 1.6 at 10,000.
    /// </summary>
    private const double GainAtUnitStep = 1.85;

    /// <summary>The highest 50 ms RMS of a hold of a few seconds, which is what an MVC is, over its mean.</summary>
    private const double EnvelopeCrest = 1.5;

    /// <summary>The same for the step, smoothed over 250 ms.</summary>
    private const double StepCrest = 1.15;

    /// <summary>Halves the strongest effort over five minutes of contraction, so that one knock does not set the scale for a day.</summary>
    private const double FadePerHop = 1 - (0.693 / 30_000);

    private double _recentStep, _highestStep, _stepSum, _envelopeSum;

    /// <summary>Takes 10 ms of a contraction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Learn(double meanStep, double envelope)
    {
        const double Recent = 1.0 / 25;
        const double Memory = 1 - (1.0 / 1000);
        _recentStep += (meanStep - _recentStep) * (_highestStep > 0 ? Recent : 1);
        _highestStep = double.MaxNative(_highestStep * FadePerHop, _recentStep);
        _stepSum = (_stepSum * Memory) + meanStep;
        _envelopeSum = (_envelopeSum * Memory) + envelope;
    }

    /// <summary>The gain for <see cref="Mobd.Count"/>; 0 before the first contraction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float Gain(double? mvc)
    {
        var fullStep = mvc is { } value ? value / EnvelopeCrest * _stepSum / _envelopeSum : _highestStep / StepCrest;
        return fullStep > 0 ? (float)(GainAtUnitStep / fullStep) : 0;
    }
}
