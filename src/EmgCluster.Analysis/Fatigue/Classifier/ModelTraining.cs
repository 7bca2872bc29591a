namespace EmgCluster.Analysis;

/// <summary>Where a <see cref="FatigueModel"/> came from.</summary>
/// <param name="Source">The feature table's name.</param>
/// <param name="Validation">How <paramref name="Performance"/> was measured.</param>
public sealed record ModelTraining(string Source, int People, int Sets, int Repetitions, string Validation, ModelPerformance Performance);

/// <summary>
/// How a classifier did on sets that it was not trained on. A delta is the trigger's repetition less the labelled onset;
/// the timing figures cover the sets that have both, and are null if none has. Rates and shares are from 0 to 1.
/// </summary>
/// <param name="Auc">The area under the ROC curve, over all repetitions.</param>
/// <param name="Missed">Sets with an onset and no trigger.</param>
/// <param name="FalseAlarms">Sets with a trigger and no onset.</param>
public sealed record ModelPerformance(
    double Auc,
    double? MaeReps,
    int Missed,
    int FalseAlarms,
    int SetsWithOnset,
    int SetsWithoutOnset,
    int SetsWithOnsetAndTrigger,
    int NeverTriggered,
    double BalancedAccuracy,
    double AveragePrecision,
    double? MeanDeltaReps,
    double? MedianDeltaReps,
    double? Within0Reps,
    double? Within1Rep,
    double? Within2Reps,
    double? EarlyRate,
    double? LateRate);
