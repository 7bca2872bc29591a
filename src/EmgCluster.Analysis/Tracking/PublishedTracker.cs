using System.Numerics;
using EmgCluster.Analysis.Pipeline;

namespace EmgCluster.Analysis.Tracking;

/// <summary>The expert mixture exactly as published, for which the regret bound is proved. Equation numbers are the paper's.</summary>
internal sealed class PublishedTracker : IPrecisionPredictor
{
    /// <summary>One for each bit of a sample index.</summary>
    private const int MostExperts = 63;

    private readonly double[] _precisions = new double[MostExperts];
    private readonly double[] _weights = new double[MostExperts];

    /// <summary>The number of the next sample, counted from 1.</summary>
    private long _time;

    /// <param name="range">M, the highest precision.</param>
    /// <param name="firstSample">Where the schedule of restarts begins, counted from 1.</param>
    public PublishedTracker(double range, long firstSample = 1)
    {
        (Range, _time) = (range, firstSample);
        Array.Fill(_precisions, 1);
        Array.Fill(_weights, 1.0 / Experts, 0, Experts);
    }

    public double Range { get; set; }

    public double Precision { get; private set; } = 1;

    private int Experts => BitOperations.Log2((ulong)_time) + 1;

    /// <summary>One expert's projected gradient step (equation 24) on the sample that is its <paramref name="age"/>th.</summary>
    public static double Descend(double precision, double x, long age, double range)
    {
        var step = 2 * range * range / age;
        return Math.Clamp(precision - (step * ((x * x) - (1 / precision)) / 2), 1, range);
    }

    public void Update(double x)
    {
        var experts = Experts;
        var learningRate = 2 / (Range * Range);
        var total = 0.0;
        for (var k = 0; k < experts; k++)
        {
            total += _weights[k] *= Math.Exp(-learningRate * IPrecisionPredictor.Loss(x, _precisions[k]));
            var age = ((_time - (1L << k)) & ((2L << k) - 1)) + 1;
            _precisions[k] = Descend(_precisions[k], x, age, Range);
        }

        // Exactly one expert starts or restarts at each sample: that of the index's lowest set bit.
        var n = _time++;
        _precisions[BitOperations.TrailingZeroCount(_time)] = 1;
        Share(n, total, experts);
    }

    public void Save(StateWriter writer)
    {
        writer.Write(_time);
        writer.Write(Precision);
        writer.WriteSpan<double>(_precisions.AsSpan(0, Experts));
        writer.WriteSpan<double>(_weights.AsSpan(0, Experts));
    }

    public void Restore(StateReader reader)
    {
        (_time, Precision) = (reader.Read<long>(), reader.Read<double>());
        reader.ReadSpan(_precisions.AsSpan(0, Experts));
        reader.ReadSpan(_weights.AsSpan(0, Experts));
    }

    /// <summary>Equations 37 to 40. Dividing by the total changes no ratio, and keeps the weights finite.</summary>
    private void Share(long n, double total, int expertsBefore)
    {
        var (sum, weighted) = (0.0, 0.0);
        for (var k = 0; k < Experts; k++)
        {
            _weights[k] = ((n * _weights[k] / total) + (1.0 / expertsBefore)) / (n + 1);
            sum += _weights[k];
            weighted += _weights[k] * _precisions[k];
        }

        Precision = weighted / sum;
    }
}
