namespace EmgCluster.Analysis.Pipeline;

/// <summary>The stages that follow detection.</summary>
internal static class PipelineStages
{
    /// <summary>
    /// Makes the stages that these settings call for, in the order in which they run. When settings change, a stage whose type is
    /// still listed keeps its state and is told of the change; the others are dropped or start afresh.
    /// </summary>
    public static List<PipelineStage> For(double rateHz, AnalysisSettings settings)
    {
        List<PipelineStage> stages = [];
        if (settings.Tracker == TrackerKind.Published)
        {
            stages.Add(new Tracking.PublishedTrackerStage(settings));
        }

        if (!settings.InputIsEnvelope)
        {
            stages.Add(new Grading.GradingStage(settings));
        }

        stages.Add(new Fatigue.FatigueStage(rateHz, settings));
        return stages;
    }
}
