using EmgCluster.Analysis;
using EmgCluster.Analysis.Fatigue;
using EmgCluster.Recordings;
using EmgCluster.Reports.Fatigue;

namespace EmgCluster.Reports.Tests.Fatigue;

public sealed class ToolboxFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Toolbox_label_file_is_read_unchanged()
    {
        var labels = LabelFile.Read(SharedData.PathOf("fatigue/filtered_signals.csv"));

        Assert.Equal(32, labels.Count);
        Assert.Equal(new SetLabel("01-01", "01", 11), labels[0]);
        Assert.Equal(["02-02", "07-01", "07-02"], labels.Where(label => label.Onset is null).Select(label => label.Id));
    }

    [Fact]
    public void Our_features_are_the_toolboxs_given_the_same_measures()
    {
        var table = FeatureTableFile.Read(SharedData.PathOf("fatigue/master_df.csv")).WithoutRepeats();
        double Cell(FeatureRow row, string name) => row.Values[table.Features.ToList().IndexOf(name)];

        Assert.Equal(FeatureCatalog.Toolbox, table.Features);
        foreach (var set in table.Rows.GroupBy(row => row.Set))
        {
            var repetitions = set.Select(row => new Repetition((long)Cell(row, "start"), (long)Cell(row, "end"), 1, row.Number)
            {
                Peak = (long)Cell(row, "peak_idx"),
                RmsAmplitude = Cell(row, "rms"),
                PeakAmplitude = Cell(row, "env_peak"),
                MedianFrequencyHz = Cell(row, "mdf"),
            });
            Assert.Equal(
                set.SelectMany(row => row.Values),
                SetHistory.Walk([.. repetitions], 2000).SelectMany(history => table.Features.Select(name => FeatureCatalog.Value(name, history))),
                (theirs, ours) => Math.Abs(theirs - ours) < 1e-6);
        }
    }

    [Fact]
    public void Bundled_model_is_what_training_gives()
    {
        static IEnumerable<double> Numbers(FatigueModel model) =>
            [model.Intercept, model.Threshold, model.Training!.Performance.Auc, model.Training.Performance.MaeReps!.Value, .. model.Features.SelectMany(f => new[] { f.Mean, f.Scale, f.Weight })];

        var trained = ModelRecipe.Default.Train(FeatureTableFile.Read(SharedData.PathOf("fatigue/master_df.csv")), "again");

        Assert.Equal(Numbers(trained), Numbers(FatigueModel.Bundled), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void Person_column_overrides_the_id_and_any_separator_will_do() =>
        Assert.Equal([new("a-1", "Ann", 4), new("b-1", "b", null)], LabelFile.Read(Write("Label,ID,Person\n4.0,a-1,Ann\n,b-1,\n")));

    [Theory]
    [InlineData("id;label\na;0\n", "line 2: label is 0")]
    [InlineData("id;label\na;2,5\n", "line 2: label is 2,5")]
    [InlineData("id;label\na;late\n", "\"late\"")]
    [InlineData("id;label\na;3\na;4\n", "line 3: a was labelled differently")]
    [InlineData("id;label\n;3\n", "line 2: id is empty")]
    [InlineData("id;note\na;3\n", "no column \"label\"")]
    [InlineData("id;label\n", "has no labels")]
    public void Bad_label_file_is_refused_with_the_place(string text, string cause) => Assert.Contains(cause, Assert.Throws<RecordingException>(() => LabelFile.Read(Write(text))).Message);

    [Theory]
    [InlineData("file_id,rep,is_fatigued\na,1,2\n", "line 2: is_fatigued is 2")]
    [InlineData("file_id,rep,is_fatigued\na,,1\n", "line 2: rep is empty")]
    [InlineData("file_id,rep,rms\na,1,1\n", "no column \"is_fatigued\"")]
    public void Bad_feature_table_is_refused_with_the_place(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<RecordingException>(() => FeatureTableFile.Read(Write(text))).Message);

    private string Write(string text)
    {
        File.WriteAllText(_folder.File("table.csv"), text);
        return _folder.File("table.csv");
    }
}
