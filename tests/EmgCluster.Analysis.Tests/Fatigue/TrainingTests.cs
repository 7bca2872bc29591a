using EmgCluster.Analysis.Fatigue;

namespace EmgCluster.Analysis.Tests.Fatigue;

public sealed class TrainingTests
{
    private static readonly ModelRecipe Counting = ModelRecipe.Default with { Features = ["rep"] };

    [Fact]
    public void Fit_is_where_the_penalised_balanced_loss_is_level()
    {
        var rows = Table(4, 6, 7, 9).Rows;
        var fatigued = rows.Count(row => row.Fatigued);

        var model = LogisticRegression.Fit(["rep"], rows);

        double Pull(FeatureRow row) => rows.Count / (2.0 * (row.Fatigued ? fatigued : rows.Count - fatigued)) * ((row.Fatigued ? 1 : 0) - model.Probability(row.Values));
        Assert.Equal(rows.Sum(Pull), model.Intercept, 8);
        Assert.Equal(rows.Sum(row => Pull(row) * (row.Number - 5.5) / Math.Sqrt(8.25)), model.Features[0].Weight, 8);
    }

    [Fact]
    public void A_persons_labels_reach_neither_their_scores_nor_their_threshold()
    {
        static IEnumerable<(double, double)> FirstPerson(FeatureTable table) =>
            Counting.Assess(table).Rows.Where(row => row.Row.Person == "p0").Select(row => (row.Probability, row.Threshold));

        Assert.Equal(FirstPerson(Table(2, 5, 6, 7)), FirstPerson(Table(9, 5, 6, 7)));
    }

    [Fact]
    public void Timing_counts_hits_misses_and_false_alarms()
    {
        int?[] passesFrom = [5, 2, null, 4, null];
        var rows = Table(5, 6, 5, null, null).Rows.Select((row, i) => new ScoredRow(row, row.Number >= passesFrom[i / 10] ? 1 : 0, 0.5)).ToList();

        var figures = Assessment.Of(["rep"], "", rows, new ModelTrigger()).Performance;

        Assert.Equal((2, -1, 1, 1, 2), (figures.MaeReps, figures.MeanDeltaReps, figures.Missed, figures.FalseAlarms, figures.NeverTriggered));
        Assert.Equal((0, 0.5, 0.5, 0.5), (figures.Within0Reps, figures.Within1Rep, figures.EarlyRate, figures.LateRate));
        Assert.Equal(((11.0 / 17) + (22.0 / 33)) / 2, figures.Auc, 12);
    }

    [Fact]
    public void Repeated_rows_count_once_and_contradicting_ones_are_refused()
    {
        var table = Table(4, 6, 7);

        Assert.Equal(30, Counting.Train(table with { Rows = [.. table.Rows, .. table.Rows] }, "twice").Training!.Repetitions);
        Assert.Contains("repetition 1 of set p0-1", Refusal(table with { Rows = [.. table.Rows, table.Rows[0] with { Fatigued = true }] }));
    }

    [Fact]
    public void Table_that_cannot_teach_is_refused_with_the_cause()
    {
        Assert.Contains("one class only: no repetition", Refusal(Table(null, null, null)));
        Assert.Contains("one class only: every repetition", Refusal(Table(1, 1, 1)));
        Assert.Contains("only person p1 has fatigued repetitions", Refusal(Table(null, 4, null)));
        Assert.Contains("too few repetitions to validate a model: 20, from 2 people", Refusal(Table(4, 5)));
    }

    private static string Refusal(FeatureTable table) => Assert.Throws<AnalysisException>(() => Counting.Train(table, "refused")).Message;

    /// <summary>A set of ten repetitions for each onset, each by another person.</summary>
    private static FeatureTable Table(params int?[] onsets) => new(
        "table.csv",
        ["rep"],
        [.. onsets.SelectMany((onset, person) => Enumerable.Range(1, 10).Select(number => new FeatureRow($"p{person}-1", $"p{person}", number, number >= onset, [number])))]);
}
