using System.Globalization;
using System.Text;
using EmgCluster.Gateway.Sources.Live;

namespace EmgCluster.Gateway.Sources.Trigno;

/// <summary>The command port of the Trigno Control Utility: a line of ASCII each way, with a blank line after it.</summary>
internal sealed class TrignoControl(DeviceWire wire)
{
    private const string PacketEnd = "\r\n\r\n";
    private const int LongestReply = 4096;

    private readonly byte[] _buffer = new byte[512];
    private string _pending = "";

    public void SkipBanner() => ReadReply();

    public string Ask(string command)
    {
        wire.Write(command + PacketEnd);
        return ReadReply();
    }

    /// <exception cref="IOException">The answer is not OK.</exception>
    public void Order(string command)
    {
        if (Ask(command) is not "OK" and var reply)
        {
            throw new IOException($"it answered {command} with \"{reply}\": another program may be in control of it");
        }
    }

    /// <summary>Null if this version does not know the query. The utility writes numbers as its Windows locale does.</summary>
    public double? AskNumber(string query) =>
        double.TryParse(Ask(query).Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    public void Stop() => wire.TryWrite("STOP" + PacketEnd);

    private string ReadReply()
    {
        while (true)
        {
            var end = _pending.IndexOf('\n', StringComparison.Ordinal);
            if (end < 0)
            {
                if (_pending.Length >= LongestReply)
                {
                    throw new IOException("what answers on the command port is not the Trigno Control Utility");
                }

                _pending += Encoding.ASCII.GetString(_buffer, 0, wire.Read(_buffer));
                continue;
            }

            var line = _pending[..end].Trim();
            _pending = _pending[(end + 1)..];

            // STOPPED comes unasked, and answers nothing.
            if (line is not ("" or "STOPPED"))
            {
                return line;
            }
        }
    }
}
