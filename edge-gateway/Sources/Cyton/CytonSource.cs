using System.Text;
using EmgCluster.Gateway.Sources.Live;

namespace EmgCluster.Gateway.Sources.Cyton;

/// <summary>An OpenBCI Cyton with its default settings, through its USB dongle.</summary>
/// <param name="choices">The inputs to publish. With none, all eight.</param>
internal sealed class CytonSource(string port, IReadOnlyList<ChannelChoice> choices) : LiveSource($"the Cyton at {port}")
{
    private const int Baud = 115_200;
    private const int LongestGreeting = 1 << 15;

    private readonly ChannelChoice[] _inputs = [.. choices.Count > 0 ? choices : Enumerable.Range(1, CytonDecoder.Channels).Select(number => new ChannelChoice(number))];

    protected override void Capture(LiveStream stream, CancellationToken stop)
    {
        stream.Begin(new SignalLayout(CytonDecoder.Rate, [.. _inputs.Select(input => input.Name ?? $"Channel {input.Number}")], ["uV"]));
        var chosen = new float[_inputs.Length];
        var decoder = new CytonDecoder((lost, sample) =>
        {
            for (var i = 0; i < chosen.Length; i++)
            {
                chosen[i] = sample[_inputs[i].Number - 1];
            }

            stream.Lose(lost);
            stream.Add(chosen);
        });

        using var wire = DeviceWire.OpenSerial(port, Baud, stop);
        var buffer = new byte[4096];
        Reset(wire, buffer);
        wire.Write("b");
        try
        {
            while (true)
            {
                decoder.Add(buffer.AsSpan(0, wire.Read(buffer)), Clock.Now);
            }
        }
        finally
        {
            wire.TryWrite("s");
            decoder.Finish();
        }
    }

    private static void Reset(DeviceWire wire, byte[] buffer)
    {
        // A board that was left streaming is stopped first.
        wire.Write("s");
        wire.Discard();
        wire.Write("v");
        var greeting = "";
        while (!greeting.Contains("$$$", StringComparison.Ordinal))
        {
            greeting += greeting.Length < LongestGreeting ? Encoding.Latin1.GetString(buffer, 0, wire.Read(buffer)) : throw new IOException("what answers is not a Cyton");
        }

        if (greeting.Contains("Failure", StringComparison.Ordinal))
        {
            throw new IOException("the dongle does not hear the board");
        }

        if (greeting.Contains("Daisy", StringComparison.Ordinal))
        {
            throw GatewayException.BadInput("This Cyton has a Daisy module, which halves its rate to 125 Hz: too slow for EMG. Take the module off.");
        }
    }
}
