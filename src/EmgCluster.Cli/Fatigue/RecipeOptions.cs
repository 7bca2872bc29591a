using System.CommandLine;
using System.Globalization;
using EmgCluster.Analysis;
using EmgCluster.Analysis.Fatigue;
using EmgCluster.Cli.Shell;
using EmgCluster.Reports.Fatigue;

namespace EmgCluster.Cli.Fatigue;

/// <summary>The table and the flags that say how a model is made from it.</summary>
internal sealed class RecipeOptions
{
    private readonly Argument<string> _table = new("TABLE")
    {
        Description = "A feature table from emg fatigue dataset, or the toolbox's master_df.csv.",
    };
    private readonly Option<string> _features = new("--features")
    {
        HelpName = "NAMES",
        Description = "Columns with commas between, or toolbox. Default: rep and four ratios to the baseline.",
    };
    private readonly Option<string> _folds = new("--folds")
    {
        HelpName = "NAME",
        Description = "What validation leaves out: a person (the default), or a fifth of the sets (set).",
    };
    private readonly Option<string> _trigger = new("--trigger")
    {
        HelpName = "M/N",
        Description = "Fatigue has set in when M of the last N repetitions pass (2/3).",
    };
    private readonly Option<double?> _smoothing = NumberOption.Create(
        "--smoothing",
        "N",
        "The weight of the newest probability in an exponential mean (1: none).");

    public void AddTo(Command command)
    {
        command.Add(_table);
        Array.ForEach<Option>([_features, _folds, _trigger, _smoothing], command.Add);
    }

    public (FeatureTable Table, ModelRecipe Recipe) Read(ParseResult parsed)
    {
        var recipe = new ModelRecipe(
            ParseFeatures(parsed.GetValue(_features)),
            parsed.GetValue(_folds) is { } group ? EnumNames.Parse<FoldGroup>(_folds.Name, group) : ModelRecipe.Default.Group,
            ParseTrigger(parsed.GetValue(_trigger)) with { Smoothing = parsed.GetValue(_smoothing) ?? 1 });
        var table = FeatureTableFile.Read(parsed.GetRequiredValue(_table));
        var distinct = table.WithoutRepeats();
        if (distinct.Rows.Count - distinct.Select(recipe.Features).Rows.Count is > 0 and var incomplete)
        {
            Terminal.Warn($"{table.Name}: rows that lack a value for a feature are left out ({incomplete} of {distinct.Rows.Count}).");
        }

        return (table, recipe);
    }

    private static IReadOnlyList<string> ParseFeatures(string? text) => text switch
    {
        null => ModelRecipe.Default.Features,
        "toolbox" => FeatureCatalog.Toolbox,
        _ => [.. text.Split(',', StringSplitOptions.TrimEntries).Distinct()],
    };

    private static ModelTrigger ParseTrigger(string? text)
    {
        if (text is null)
        {
            return ModelRecipe.Default.Trigger;
        }

        if (text.Split('/') is [var first, var second]
            && int.TryParse(first, CultureInfo.InvariantCulture, out var m)
            && int.TryParse(second, CultureInfo.InvariantCulture, out var n))
        {
            return new ModelTrigger(m, n);
        }

        throw new UsageException($"--trigger cannot be '{text}'. Give two whole numbers, such as 2/3.");
    }
}
