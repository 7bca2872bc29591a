using System.CommandLine;

namespace EmgCluster.Cli.Fatigue;

/// <summary><c>emg fatigue</c>: the life cycle of a fatigue model.</summary>
internal sealed class FatigueCommand : Command
{
    public FatigueCommand()
        : base("fatigue", "Make, test and use a classifier of fatigued repetitions.")
    {
        Add(new DatasetCommand());
        Add(new TrainCommand());
        Add(new EvaluateCommand());
        Add(new PredictCommand());
    }
}
