using EmgCluster.Analysis.Fatigue;

namespace EmgCluster.Analysis.Tests.Fatigue;

public sealed class FatigueModelTests
{
    private const string Json = """
        {"version": 1, "name": "own", "features": [{"name": "rep", "mean": 5, "scale": 2, "weight": 1}], "intercept": 0, "threshold": 0.5, "trigger": {"m": 2, "n": 3}}
        """;

    [Fact]
    public void Probability_is_the_logistic_of_the_weighted_standard_scores() => Assert.Equal(1 / (1 + Math.Exp(-2)), FatigueModel.Parse(Json).Probability([9]), 12);

    [Fact]
    public void Bundled_model_depends_on_neither_unit_nor_rate() => Assert.All(FatigueModel.Bundled.Features, feature => Assert.True(FeatureCatalog.IsPortable(feature.Name)));

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2, \"features\": 0", "version 2")]
    [InlineData("\"intercept\": 0, ", "", "lacks one of")]
    [InlineData("3}}", "3", "breaks off")]
    [InlineData("\"rep\"", "\"luck\"", "'luck' is not a known feature")]
    [InlineData("\"scale\": 2", "\"scale\": 0", "scale above 0")]
    [InlineData("\"weight\": 1", "\"weight\": \"NaN\"", "features[0].weight")]
    [InlineData("[{", "[null, {", "list its features")]
    [InlineData("0.5", "1.5", "threshold is 1.5")]
    [InlineData("\"m\": 2", "\"m\": 4", "4 of 3")]
    [InlineData("{\"m\": 2, \"n\": 3}", "null", "no trigger")]
    public void Damaged_model_is_refused_with_the_cause(string part, string replacement, string cause)
    {
        var message = Assert.Throws<AnalysisException>(() => FatigueModel.Parse(Json.Replace(part, replacement, StringComparison.Ordinal), "lab.json")).Message;

        Assert.StartsWith("lab.json", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Damaged_model_in_settings_is_refused_too() =>
        Assert.StartsWith("fatigue.model is damaged", Assert.Throws<AnalysisException>(() => AnalysisJson.ReadSettings("""{"fatigue": {"model": {"version": 1}}}""")).Message);

    [Theory]
    [InlineData(1, "..x.xx", 0.9, 0.1, 0.9, 0.1, 0.9, 0.9)]
    [InlineData(1, ".....", 0.9, 0.1, 0.1, 0.9, 0.1)]
    [InlineData(0.5, "...x", 0.0, 0.8, 0.8, 0.8)]
    public void Trigger_holds_when_two_of_the_last_three_pass(double smoothing, string expected, params double[] probabilities)
    {
        var state = default(TriggerState);

        Assert.Equal(expected, string.Concat(probabilities.Select(p => state.Add(p, 0.5, new ModelTrigger(Smoothing: smoothing)) ? 'x' : '.')));
    }
}
