using EmgCluster.Analysis.Fatigue;
using EmgCluster.Reports.Plots;

namespace EmgCluster.Reports.Fatigue;

/// <summary>The plots of an <see cref="Evaluation"/>.</summary>
internal static class EvaluationCharts
{
    private static readonly string[] Inks = [Ink.Blue, Ink.Orange, Ink.Green, Ink.Purple];

    public static Chart Roc(Evaluation evaluation)
    {
        var falsePositives = new Axis("False positive rate", 0, 1);
        var chart = new Chart("ROC curve", falsePositives, new Axis("True positive rate", 0, 1)) { Width = 640, Height = 560 };
        chart.Line(null, Ink.Grey, [(0, 0), (1, 1)], dashed: true);
        foreach (var ((name, assessment), ink) in evaluation.Named.Zip(Inks))
        {
            var points = ThresholdSweep.Roc(assessment.Rows).Select(point => (1 - point.Specificity, point.Sensitivity));
            chart.Line(FormattableString.Invariant($"{name} {assessment.Performance.Auc:0.000}"), ink, points);
        }

        return chart;
    }

    public static Chart Sweep(Assessment assessment)
    {
        var grid = ThresholdSweep.Grid(assessment.Rows).ToList();
        var share = new Axis("Share of repetitions", 0, 1);
        return new Chart("Threshold sweep", new Axis("Threshold", 0, 1), share) { Width = 720, Height = 400 }
            .Line("sensitivity", Ink.Orange, grid.Select(point => (point.Threshold, point.Sensitivity)))
            .Line("specificity", Ink.Green, grid.Select(point => (point.Threshold, point.Specificity)))
            .Line("balanced accuracy", Ink.Blue, grid.Select(point => (point.Threshold, point.BalancedAccuracy)))
            .Moment("best", Ink.Slate, ThresholdSweep.Best(assessment.Rows));
    }
}
