using System.CommandLine;
using EmgCluster.Gateway.Sources;
using EmgCluster.Gateway.Sources.Cyton;
using EmgCluster.Gateway.Sources.Live;

namespace EmgCluster.Gateway.Commands;

internal sealed class CytonCommand : SourceCommand
{
    private readonly PortFlag _port = new();
    private readonly Option<string[]> _channels = Flag.Repeated("--channel", "N[=NAME]", "An input to publish, and its name. Repeat it for more. [default: all eight]");

    public CytonCommand()
        : base("cyton", "Publish an OpenBCI Cyton board.") =>
        Array.ForEach<Option>([_port, _channels], Options.Add);

    protected override Source CreateSource(ParseResult parsed, string device) =>
        new CytonSource(_port.Read(parsed), ChannelChoice.Parse(parsed.GetValue(_channels) ?? [], CytonDecoder.Channels));
}
