using System.CommandLine;
using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;
using EmgCluster.Reports.Events;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Studies;
using EmgCluster.Reports.Validation;

namespace EmgCluster.Cli.Studies;

/// <summary>
/// The flags of every command that takes a file or a folder: what to read, the events, the study's design, and where results go.
/// </summary>
internal sealed class InputOptions
{
    private readonly Argument<string> _path = new("FILE|FOLDER") { Description = "A recording, or a folder of them." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the whole report as JSON." };
    private readonly Option<string> _out =
        Text("--out", "DIR", "Write CSV tables there, and an HTML and a JSON report for each recording.");
    private readonly Option<double?> _rate = NumberOption.Create(
        "--rate", "HZ", "Samples a second, for a file that states none or a wrong one. In a folder, only for the files that state none.");

    private readonly Option<string[]> _channels = Texts(
        "--channel", "NAME",
        "A channel to analyse: a name, pattern, number, or A-B for a bipolar pair. Repeats. Default: the EMG channels.");

    private readonly Option<string> _events = Text(
        "--events", "FILE",
        "A table of events (time, label), in place of the recording's own. {name}_events.csv is one beside each recording.");

    private readonly Option<double?> _eventsOrigin =
        NumberOption.Create("--events-origin", "SECONDS", "What that table's clock reads at the first sample.");
    private readonly Option<string[]> _thresholds = Texts(
        "--event-threshold", "RULE",
        "An event where a channel crosses a level: \"Fz1>20\", or with a label, \"Right Foot Off=Fz1<20\". Repeats.");

    private readonly Option<string> _marks = Text("--marks", "FILE", "Corrected marks (channel, start, end), in place of the detector's.");
    private readonly Option<string> _layout =
        Text("--layout", "PATTERN", "The study's design, from the paths in a folder: \"{person}/{condition}/{trial}\".");
    private readonly Option<string> _manifest =
        Text("--manifest", "FILE", "The study's design as a table: file, person, condition, trial.");
    private readonly Option<string> _mvcFrom =
        Text("--mvc-from", "FIELD=VALUE", "Take each person's MVC from their files with this value, as in condition=mvc.");
    private readonly FormatOptions _format = new();

    public static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    public static Option<string[]> Texts(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    /// <param name="withMarks">Whether the command has a detector, whose marks can be corrected.</param>
    public void AddTo(Command command, bool withMarks)
    {
        command.Add(_path);
        Option[] marks = withMarks ? [_marks] : [];
        Array.ForEach<Option>(
            [_json, _out, _rate, _channels, _events, _eventsOrigin, _thresholds, .. marks, _layout, _manifest, _mvcFrom], command.Add);
        _format.AddTo(command);
    }

    /// <summary>Only the flags that say what to read, for a command that analyses nothing.</summary>
    public void AddReadingTo(Command command)
    {
        command.Add(_path);
        Array.ForEach<Option>([_rate, _channels, _events, _eventsOrigin, _thresholds, _layout, _manifest], command.Add);
        _format.AddTo(command);
    }

    /// <summary>Reads everything but the recordings, so that a slip in a flag shows before a long file has been read.</summary>
    public Input Read(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(_path);
        var manifest = parsed.GetValue(_manifest);
        StudyDesign? design = (parsed.GetValue(_layout), manifest) switch
        {
            (null, null) => null,
            _ when !Directory.Exists(path) =>
                throw new UsageException($"--layout and --manifest describe a study's folder, and {path} is no folder."),
            ({ } pattern, null) => new StudyLayout(pattern),
            (null, { } table) => new StudyManifest(table),
            _ => throw new UsageException("--layout and --manifest each give the study's design. Give one."),
        };
        var events = new EventSources
        {
            File = parsed.GetValue(_events) is { } file ? new SideFile<EventFile>(file, each => new EventFile(each)) : null,
            OriginSeconds = parsed.GetValue(_eventsOrigin),
            Thresholds = Array.ConvertAll(parsed.GetValue(_thresholds) ?? [], EventThreshold.Parse),
        };
        return new Input(path, parsed.GetValue(_json), parsed.GetValue(_out), parsed.GetValue(_rate), parsed.GetValue(_channels), events)
        {
            Marks = parsed.GetValue(_marks) is { } marks ? new SideFile<CorrectionFile>(marks, each => new CorrectionFile(each)) : null,
            Format = _format.Read(parsed),
            Design = design,
            Manifest = manifest is null ? null : Path.GetFullPath(manifest),
            MvcRule = parsed.GetValue(_mvcFrom) is { } rule
                ? MvcRule.Parse(rule, design ?? throw new UsageException(
                    "--mvc-from needs to know whose each file is. Give --layout or --manifest too."))
                : null,
        };
    }
}
