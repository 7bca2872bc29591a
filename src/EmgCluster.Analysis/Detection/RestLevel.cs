using System.Runtime.CompilerServices;

namespace EmgCluster.Analysis.Detection;

/// <summary>
/// The signal while the muscle rests, learnt in blocks of ten quiet hops. It falls at once and rises slowly, and hops of activity
/// never reach it, so it cannot climb into a hold.
/// </summary>
internal struct RestLevel
{
    /// <summary>A power under that of any signal, which keeps a threshold above exact silence.</summary>
    public const double Tiny = 1e-60;

    private const int BlockHops = 10;

    /// <summary>The share of a block that the level takes on: usually, and when the block is known to be a higher rest.</summary>
    private const double Gain = 0.06;
    private const double LeapGain = 0.3;

    /// <summary>A block this far under the level shows that the level is wrong.</summary>
    private const double FallRatio = 2.5;
    private const double FallGain = 0.5;

    /// <summary>In the first second, a block this far under the level shows that the recording began in a burst.</summary>
    private const int EarlyBlocks = 10;
    private const double EarlyFallRatio = 4;
    private const double EarlyFallGain = 0.85;

    /// <summary>
    /// The relative variance of a hop's power that is assumed at first: between that of white noise and that of slow noise.
    /// </summary>
    private const double UsualVariance = 0.3;

    /// <summary>How many of its own standard deviations a hop's power must lie above the resting level to suggest activity.</summary>
    private const double Deviations = 3.2;

    private double _sum;
    private double _sumOfSquares;
    private double _stepSum;
    private int _hops;
    private int _blocks;

    public readonly bool IsKnown => _blocks > 0;

    /// <summary>The mean square; zero until it is known.</summary>
    public double Power { get; private set; }

    /// <summary>The mean square of the steps between samples.</summary>
    public double StepPower { get; private set; }

    /// <summary>The variance of a hop's power, over the square of its mean. It is high where the noise is slow.</summary>
    public double Variance { get; private set; }

    /// <summary>The lowest level of the last few minutes; zero until there has been half a second of rest.</summary>
    public double BestPower { get; private set; }

    /// <summary>The power of a hop that speaks neither for activity nor against it.</summary>
    public double Threshold { get; private set; }

    public void Forget() => (_blocks, _hops, _sum, _sumOfSquares, _stepSum, Power, Threshold) = (0, 0, 0, 0, 0, 0, 0);

    /// <summary>Takes a level that was not learnt in the usual way.</summary>
    public void Assume(double power)
    {
        StepPower *= Power > 0 ? power / Power : 0;
        (_hops, _sum, _sumOfSquares, _stepSum) = (0, 0, 0, 0);
        (_blocks, Variance) = (1, UsualVariance);
        Settle(power);
    }

    /// <returns>Whether a block is complete, and must be learnt.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(double power, double stepPower)
    {
        _sum += power;
        _sumOfSquares += power * power;
        _stepSum += stepPower;
        return ++_hops == BlockHops;
    }

    /// <param name="least">The least power that the level may have.</param>
    /// <param name="mayLeap">The block is known to be rest even if it is far above the level.</param>
    /// <returns>Whether the block was at about the level.</returns>
    public bool Learn(double least, bool mayLeap)
    {
        var mean = _sum / BlockHops;
        var variance = mean > 0 ? (_sumOfSquares / BlockHops / (mean * mean)) - 1 : 0;
        _blocks = Math.Min(_blocks + 1, 1000);
        var isAbove = _blocks > 1 && mean > Threshold / 1.5;
        var gain = Math.Max(1.0 / _blocks, GainFor(mean, isAbove && mayLeap));
        Variance =
            _blocks == 1 ? UsualVariance : Variance + ((Math.Min(variance, 1.5) - Variance) * Math.Max(1.0 / (_blocks + 2), Gain / 2));
        StepPower += ((_stepSum / BlockHops) - StepPower) * gain;
        Settle(Math.Max(Power + ((mean - Power) * gain), least));
        (_hops, _sum, _sumOfSquares, _stepSum) = (0, 0, 0, 0);
        if (_blocks >= 5)
        {
            BestPower = BestPower > 0 ? Math.Min(1.0002 * BestPower, Power) : Power;
        }

        return !isAbove;
    }

    private readonly double GainFor(double mean, bool leaps) =>
        mean < Power / EarlyFallRatio && _blocks < EarlyBlocks ? EarlyFallGain
        : mean < Power / FallRatio ? FallGain
        : leaps ? LeapGain
        : Gain;

    private void Settle(double power)
    {
        // The margin is wider while the level itself is still uncertain.
        Power = power;
        Threshold = (power * Math.Max(2, 1 + (Deviations * Math.Sqrt(Math.Max(Variance, 0)))) * (1 + (0.5 / _blocks))) + Tiny;
    }
}
