using System.CommandLine;
using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;
using EmgCluster.Reports.Fatigue;

namespace EmgCluster.Cli.Fatigue;

/// <summary><c>emg fatigue dataset</c></summary>
internal sealed class DatasetCommand : Command
{
    private readonly Argument<string> _folder = new("FOLDER") { Description = "Recordings, each of one set." };
    private readonly Option<string> _labels = new("--labels")
    {
        HelpName = "FILE",
        Required = true,
        Description = "A table of id (a file's name) and label (its first fatigued repetition, or NA).",
    };
    private readonly Option<string> _channel = new("--channel")
    {
        HelpName = "NAME",
        Description = "The channel to take from each file. Default: Emg_1, or the only EMG channel.",
    };
    private readonly Option<bool> _skipMissing = new("--skip-missing") { Description = "Leave out labels that have no file." };
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE",
        Description = "Where to write the table. Default: standard output.",
    };
    private readonly PredictorOptions _predictor = new();

    public DatasetCommand()
        : base("dataset", "Turn labelled recordings into a table with a row of features for each repetition.")
    {
        Add(_folder);
        Array.ForEach<Option>([_labels, _channel, _skipMissing, _out], Add);
        _predictor.AddTo(this);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var builder = new DatasetBuilder(
            _predictor.Read(parsed),
            _predictor.ReadRecordingOptions(parsed),
            parsed.GetValue(_channel),
            Terminal.Warn);
        var table = builder.Build(
            parsed.GetRequiredValue(_folder),
            LabelFile.Read(parsed.GetRequiredValue(_labels)),
            parsed.GetValue(_skipMissing),
            cancellation);
        ResultFile.Write(parsed.GetValue(_out), FeatureTableFile.ToCsv(table));
        Terminal.Warn(
            $"{table.Rows.Count} repetitions in {Wording.Count(table.Sets, "set")}, "
            + $"{table.Rows.Count(row => row.Fatigued)} of them fatigued.");
    }
}
