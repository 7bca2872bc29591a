using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Analysis.Tests.Grading;

/// <summary>One simulated muscle making efforts of chosen strengths.</summary>
internal static class Exertion
{
    /// <summary>Three seconds at each share of the maximum, with two of rest before and after each.</summary>
    public static float[] At(double rateHz, params double[] efforts) =>
        [.. efforts.SelectMany(effort => EmgSimulator.Generate(new SimulationOptions { RateHz = rateHz, Repetitions = 1, HoldSeconds = 3, Effort = effort, Variability = 0 }))];

    public static IReadOnlyList<Finding> Findings(float[] samples, double rateHz, AnalysisSettings settings)
    {
        var (pipeline, sink) = (new ChannelPipeline(rateHz, settings), new FindingCollector());
        pipeline.Process(samples, sink);
        pipeline.Complete(sink);
        return sink.Findings;
    }

    public static IEnumerable<Grade> Grades(float[] samples, double rateHz, AnalysisSettings settings) =>
        Findings(samples, rateHz, settings).OfType<Contraction>().Select(contraction => contraction.Grade);
}
