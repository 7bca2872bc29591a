namespace EmgCluster.Analysis.Tracking;

/// <summary>
/// Knows the levels but not when each applies (section V-B), and mixes one expert for each. Weights follow the likelihood,
/// with the same share of 1 / (n + 1) for switching as the published tracker.
/// </summary>
internal sealed class LevelOracle(IReadOnlyList<double> precisions) : IPrecisionPredictor
{
    private readonly double[] _weights = [.. precisions.Select(_ => 1.0 / precisions.Count)];
    private long _time;

    /// <summary>Variances are averaged and not precisions, where the quietest level would outweigh all others.</summary>
    public double Precision { get; private set; } = 1 / precisions.Average(precision => 1 / precision);

    public void Update(double x)
    {
        var leastLoss = precisions.Min(precision => IPrecisionPredictor.Loss(x, precision));
        var total = 0.0;
        for (var k = 0; k < _weights.Length; k++)
        {
            total += _weights[k] *= Math.Exp(leastLoss - IPrecisionPredictor.Loss(x, precisions[k]));
        }

        var n = ++_time;
        var variance = 0.0;
        for (var k = 0; k < _weights.Length; k++)
        {
            _weights[k] = ((n * _weights[k] / total) + (1.0 / _weights.Length)) / (n + 1);
            variance += _weights[k] / precisions[k];
        }

        Precision = 1 / variance;
    }
}
