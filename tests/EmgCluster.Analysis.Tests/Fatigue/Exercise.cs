using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Analysis.Tests.Fatigue;

/// <summary>Runs exercise through the live pipeline.</summary>
internal static class Exercise
{
    public static SimulationOptions Tiring { get; } = new() { Repetitions = 12, MedianFrequencyFall = 0.3 };

    public static AnalysisSettings With(FatigueSettings fatigue) => new() { Fatigue = fatigue };

    public static List<Finding> Findings(float[] samples, double rateHz = 1000, AnalysisSettings? settings = null)
    {
        var found = new FindingCollector();
        var pipeline = new ChannelPipeline(rateHz, settings ?? AnalysisSettings.Default);
        pipeline.Process(samples, found);
        pipeline.Complete(found);
        return OfFatigue(found);
    }

    public static List<Finding> OfFatigue(FindingCollector found) => [.. found.Findings.Where(finding => finding is Repetition or FatigueAlert)];

    public static FatigueReport Report(SimulationOptions options, AnalysisSettings? settings = null) => Report(EmgSimulator.Generate(options), options.RateHz, settings);

    public static FatigueReport Report(float[] samples, double rateHz = 1000, AnalysisSettings? settings = null) =>
        FatigueReport.Build(rateHz, settings ?? AnalysisSettings.Default, Findings(samples, rateHz, settings));
}
