using System.CommandLine;
using EmgCluster.Recordings;

namespace EmgCluster.Cli.Shell;

/// <summary>The flags that settle what a recording's format leaves in doubt, for each command that opens one.</summary>
internal sealed class FormatOptions
{
    private readonly Option<string[]> _parts = new("--variable", "--sheet", "--stream")
    {
        HelpName = "NAME",
        Description = "What to read of a MATLAB file, a workbook or an XDF file: a name, pattern or number. Repeats.",
    };

    private readonly Option<string> _encoding = new("--encoding")
    {
        HelpName = "NAME",
        Description = "The code page of a text file that is not Unicode, such as windows-1250. Default: guessed.",
    };

    /// <summary>The flag <c>--rate</c>, for a command that overrules the rate of every file that it opens.</summary>
    public static Option<double?> CreateRate() =>
        NumberOption.Create("--rate", "HZ", "Samples a second, for a file that states none or a wrong one.");

    public void AddTo(Command command)
    {
        command.Add(_parts);
        command.Add(_encoding);
    }

    public RecordingOptions Read(ParseResult parsed) => new()
    {
        Part = parsed.GetValue(_parts) is { Length: > 0 } parts ? string.Join(',', parts) : null,
        Encoding = parsed.GetValue(_encoding),
    };
}
