namespace EmgCluster.Analysis.Lab;

/// <summary>How much two muscles worked together in one cycle.</summary>
/// <param name="FalconerWinter">Twice their common area over the sum of their areas, from 0 to 1 (Falconer and Winter, 1985).</param>
/// <param name="Unnithan">Their common area over a cycle of 100 (Unnithan and others, 1996).</param>
public sealed record CoContraction(double StartSeconds, double EndSeconds, double FalconerWinter, double Unnithan)
{
    /// <summary>For each cycle that is in the mean of both. Each muscle's curves are divided by the mean of their peaks.</summary>
    /// <param name="areNormalised">The curves are already in percent of a reference, and are only divided by 100.</param>
    public static IReadOnlyList<CoContraction> Of(CycleCurves first, CycleCurves second, bool areNormalised = false)
    {
        double Scale(CycleCurves muscle) => areNormalised ? 100 : Used(muscle).Average(cycle => cycle.PeakAmplitude) ?? 0;

        var firstScale = Scale(first);
        var secondScale = Scale(second);
        if (!(firstScale > 0 && secondScale > 0))
        {
            return [];
        }

        CoContraction Measure(MeasuredCycle a, MeasuredCycle b)
        {
            var pairs = a.Curve.Zip(b.Curve, (x, y) => (X: x / firstScale, Y: y / secondScale)).ToList();
            var common = Area(pairs.ConvertAll(pair => Math.Min(pair.X, pair.Y)));
            var total = Area(pairs.ConvertAll(pair => pair.X + pair.Y));
            return new CoContraction(a.StartSeconds, a.EndSeconds, total > 0 ? 2 * common / total : 0, common);
        }

        return [.. Used(first).Join(Used(second), Span, Span, Measure)];
    }

    private static IEnumerable<MeasuredCycle> Used(CycleCurves muscle) => muscle.Cycles.Where(cycle => cycle.InMean);

    private static (double, double) Span(MeasuredCycle cycle) => (cycle.StartSeconds, cycle.EndSeconds);

    private static double Area(List<double> curve) => curve.Sum() - ((curve[0] + curve[^1]) / 2);
}
