using System.Text;
using System.Xml;
using EmgCluster.Recordings.Channels;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Recordings.Xdf;

/// <summary>The XML in the header or the footer of an XDF stream.</summary>
internal sealed class XdfHeader
{
    private const string ChannelPath = "info/desc/channels/channel";

    private readonly Dictionary<string, string> _values = [];
    private readonly List<Dictionary<string, string>> _channels = [];

    public string Name => ChannelNames.Clean(Value("name"));

    /// <summary>What the stream holds, such as EMG or Markers.</summary>
    public string Type => ChannelNames.Clean(Value("type"));

    public double ChannelCount => TextNumbers.Parse(Value("channel_count"));

    /// <summary>Null for a stream whose samples come at any time.</summary>
    public double? NominalRate => TextNumbers.Parse(Value("nominal_srate")) is var rate && RecordingLimits.IsRate(rate) ? rate : null;

    public bool HoldsText => Value("channel_format") == "string";

    public NumberType? Numbers => Value("channel_format") switch
    {
        "float32" => NumberType.Single,
        "double64" => NumberType.Double,
        "int8" => NumberType.Int8,
        "int16" => NumberType.Int16,
        "int32" => NumberType.Int32,
        "int64" => NumberType.Int64,
        _ => null,
    };

    /// <summary>Whether the source leaves out samples as a matter of course, so that each long step between stamps is a gap.</summary>
    public bool DropsSamples => Value("desc/synchronization/can_drop_samples").Equals("true", StringComparison.OrdinalIgnoreCase);

    /// <summary>In a footer; NaN if it does not say.</summary>
    public double SampleCount => TextNumbers.Parse(Value("sample_count"));

    /// <summary>Reads as far as the XML is sound and not nested absurdly.</summary>
    public static XdfHeader Parse(byte[] xml)
    {
        var header = new XdfHeader();
        var paths = new List<string> { "" };
        try
        {
            using var reader =
                XmlReader.Create(new StringReader(Encoding.UTF8.GetString(xml)), new XmlReaderSettings { CheckCharacters = false });
            while (reader.Read() && reader.Depth < RecordingLimits.Nesting && reader.Name.Length <= RecordingLimits.LongestName)
            {
                if (reader.NodeType == XmlNodeType.Element)
                {
                    paths.RemoveRange(reader.Depth + 1, paths.Count - reader.Depth - 1);
                    paths.Add(reader.Depth == 0 ? reader.Name : $"{paths[^1]}/{reader.Name}");
                    if (paths[^1] == ChannelPath && header._channels.Count < RecordingLimits.Channels)
                    {
                        header._channels.Add([]);
                    }
                }
                else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                {
                    header.Add(paths[reader.Depth], reader.Value.Trim());
                }
            }
        }
        catch (XmlException)
        {
            // What a stream must state comes first, and the description that follows is often malformed.
        }

        return header;
    }

    /// <summary>A channel's label, unit or type; empty if it has none.</summary>
    public string Channel(int channel, string field) =>
        _channels.ElementAtOrDefault(channel)?.GetValueOrDefault($"{ChannelPath}/{field}") ?? "";

    private string Value(string path) => _values.GetValueOrDefault($"info/{path}", "");

    private void Add(string path, string value) =>
        (path.StartsWith(ChannelPath + "/", StringComparison.Ordinal) ? _channels[^1] : _values).TryAdd(path, value);
}
