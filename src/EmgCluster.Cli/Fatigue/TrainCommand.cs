using System.CommandLine;
using EmgCluster.Analysis.Fatigue;
using EmgCluster.Cli.Shell;

namespace EmgCluster.Cli.Fatigue;

/// <summary><c>emg fatigue train</c></summary>
internal sealed class TrainCommand : Command
{
    private readonly Option<string> _name = new("--name")
    {
        HelpName = "NAME",
        Description = "What alerts call the model. Default: the table's name.",
    };
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE",
        Description = "Where to write the model. Default: standard output.",
    };
    private readonly RecipeOptions _recipe = new();

    public TrainCommand()
        : base("train", "Fit a model to a feature table, and measure it on people that it has not seen.")
    {
        _recipe.AddTo(this);
        Add(_name);
        Add(_out);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var (table, recipe) = _recipe.Read(parsed);
        var model = recipe.Train(table, parsed.GetValue(_name) ?? Path.GetFileNameWithoutExtension(table.Name));
        ResultFile.Write(parsed.GetValue(_out), model.ToJson());
        PerformanceTable.Write(Console.Error, [(model.Name, model.Training!.Performance)]);
        if (recipe.Features.Where(feature => !FeatureCatalog.IsPortable(feature)).ToList() is { Count: > 0 } bound)
        {
            Terminal.Warn(
                "This model holds only for the unit, gain and sample rate that it was trained on, "
                + $"because it uses {string.Join(", ", bound)}.");
        }
    }
}
