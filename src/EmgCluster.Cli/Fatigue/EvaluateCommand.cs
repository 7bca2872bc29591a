using System.CommandLine;
using System.Text.Json;
using EmgCluster.Cli.Shell;
using EmgCluster.Reports.Fatigue;

namespace EmgCluster.Cli.Fatigue;

/// <summary><c>emg fatigue evaluate</c></summary>
internal sealed class EvaluateCommand : Command
{
    private readonly Option<string> _model = new("--model")
    {
        HelpName = "FILE",
        Description = "Also score this finished model on the table.",
    };
    private readonly Option<bool> _json = new("--json") { Description = "Print every figure, and each set's onset and trigger, as JSON." };
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "DIR",
        Description = "Write that JSON, the ROC curve and the threshold sweep here.",
    };
    private readonly RecipeOptions _recipe = new();

    public EvaluateCommand()
        : base("evaluate", "Cross-validate a model on a feature table, beside the toolbox's and one that only counts repetitions.")
    {
        _recipe.AddTo(this);
        Array.ForEach<Option>([_model, _json, _out], Add);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var given = parsed.GetValue(_model) is { } path ? ModelFile.Read(path) : null;
        var (table, recipe) = _recipe.Read(parsed);
        var evaluation = Evaluation.Of(table, recipe, given);
        var json = JsonSerializer.Serialize(evaluation.ToJson(), FatigueJson.Default.JsonObject) + "\n";
        if (parsed.GetValue(_out) is { } folder)
        {
            ResultFile.WriteInFolder(folder, "evaluation.json", json);
            ResultFile.WriteInFolder(folder, "roc.svg", EvaluationCharts.Roc(evaluation).ToSvg().ToString());
            ResultFile.WriteInFolder(folder, "threshold-sweep.svg", EvaluationCharts.Sweep(evaluation.Model).ToSvg().ToString());
        }

        if (evaluation.Toolbox is null)
        {
            Terminal.Warn($"{table.Name} lacks some of the toolbox's features, so there are no figures for the toolbox.");
        }

        if (parsed.GetValue(_json))
        {
            Console.Out.Write(json);
        }
        else
        {
            Print(evaluation);
        }
    }

    private static void Print(Evaluation evaluation)
    {
        var table = evaluation.Table;
        Console.WriteLine(
            $"{table.Rows.Count} rows, {evaluation.DistinctRows} distinct; sets: {table.Sets}; people: {table.People}. "
            + "Onset errors are in repetitions.\n");
        PerformanceTable.Write(Console.Out, [.. evaluation.Named.Select(entry => (entry.Name, entry.Assessment.Performance))]);
        Console.WriteLine();
        foreach (var (name, assessment) in evaluation.Named)
        {
            Console.WriteLine(Terminal.Safe($"{name}: {assessment.Validation}."));
        }
    }
}
