using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading.Channels;
using EmgCluster.Gateway.Tests.Fixtures;

namespace EmgCluster.Gateway.Tests.Sources;

/// <summary>The Trigno Control Utility's two ports, with sensors 2 and 16 paired.</summary>
internal sealed class TrignoEmulator : IDisposable
{
    private readonly TcpListener _commands = new(IPAddress.Loopback, FreePort.Next());
    private readonly TcpListener _data = new(IPAddress.Loopback, FreePort.Next());
    private readonly Channel<NetworkStream> _started = Channel.CreateUnbounded<NetworkStream>();
    private readonly int _samplesInFrame;

    public TrignoEmulator(int samplesInFrame = 27)
    {
        _samplesInFrame = samplesInFrame;
        _commands.Start();
        _data.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = ServeAsync(await _commands.AcceptTcpClientAsync());
            }
        });
    }

    public int CommandPort => ((IPEndPoint)_commands.LocalEndpoint).Port;

    public int DataPort => ((IPEndPoint)_data.LocalEndpoint).Port;

    public ConcurrentQueue<string> Heard { get; } = [];

    public static float Volts(int sensor, int index) => ((sensor * 10_000) + index) * 1e-8f;

    public static byte[] Samples(int first, int count) =>
        MemoryMarshal.AsBytes<float>([.. Enumerable.Range(first, count).SelectMany(index => Enumerable.Range(1, 16).Select(sensor => Volts(sensor, index)))]).ToArray();

    /// <summary>Waits for START, and gives the data connection. Closing it is an unplugged base station.</summary>
    public Task<NetworkStream> StartedAsync() => _started.Reader.ReadAsync().AsTask().WaitAsync(Wait.Deadline);

    public void Dispose()
    {
        _commands.Dispose();
        _data.Dispose();
    }

    private async Task ServeAsync(TcpClient client)
    {
        using var wire = client.GetStream();
        using var lines = new StreamReader(wire);
        var random = new Random(1);
        wire.Write("Delsys Trigno System Digital Protocol Version 3.6.0 \r\n\r\n"u8);
        while (await lines.ReadLineAsync() is { } command && await lines.ReadLineAsync() is "")
        {
            Heard.Enqueue(command);
            Pieces.Write(wire, Encoding.ASCII.GetBytes(Reply(command) + "\r\n\r\n"), random);
            if (command == "START")
            {
                _started.Writer.TryWrite(new NetworkStream(await _data.AcceptSocketAsync(), ownsSocket: true) { Socket = { NoDelay = true } });
            }
        }
    }

    private string Reply(string command) => command switch
    {
        "STOP" => "OK\r\n\r\nSTOPPED",
        "START" or "ENDIAN LITTLE" => "OK",
        "FRAME INTERVAL?" => "0,0135",
        "MAX SAMPLES EMG?" => $"{_samplesInFrame}",
        "SENSOR 2 PAIRED?" or "SENSOR 16 PAIRED?" => "YES",
        _ => command.EndsWith("PAIRED?", StringComparison.Ordinal) ? "NO" : "INVALID COMMAND",
    };
}
