using System.CommandLine;
using EmgCluster.Gateway.Sources;

namespace EmgCluster.Gateway.Commands;

internal sealed class ReplayCommand : SourceCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "A C3D, EDF, BDF or text recording." };
    private readonly SpeedFlag _speed = new();
    private readonly Option<string?> _rate = Flag.Text("--rate", "HZ", "Samples a second, for a file that states none or a wrong one.");
    private readonly Option<string[]> _channels = Flag.Repeated("--channel", "NAME", "A channel by name, pattern or number, or a pair A-B. Repeat it for more. [default: the EMG channels]");

    public ReplayCommand()
        : base("replay", "Publish a recording, and exit once all of it is acknowledged.")
    {
        Arguments.Add(_file);
        Array.ForEach<Option>([_speed, _rate, _channels], Options.Add);
    }

    protected override Source CreateSource(ParseResult parsed, string device) =>
        new ReplaySource(parsed.GetRequiredValue(_file), parsed.Number(_rate, 1, 1_000_000), parsed.GetValue(_channels) ?? [], _speed.Read(parsed));
}
