using System.Runtime.InteropServices;
using EmgCluster.Gateway.Sources.Live;

namespace EmgCluster.Gateway.Sources.Cyton;

/// <summary>
/// Finds a Cyton's packets in its bytes. They have no checksum, so one is believed only when the next starts right behind it,
/// and a jump of its counter only when the next counts on from there.
/// </summary>
/// <param name="onSample">Takes the number of samples lost before this one, and its eight values in microvolts.</param>
internal sealed class CytonDecoder(Action<long, ReadOnlySpan<float>> onSample)
{
    public const int Channels = 8;
    public const double Rate = 250;

    private const int PacketBytes = 33;
    private const byte Header = 0xA0;

    /// <summary>The ADS1299's 4.5 V reference, over the default gain of 24, over the largest count of 24 bits.</summary>
    private const double MicrovoltsPerCount = 4.5e6 / 24 / ((1 << 23) - 1);

    /// <summary>The counter is one byte, so it cannot show the loss of a multiple of this many packets.</summary>
    private const int CounterTurn = 256;

    private static readonly TimeSpan TurnTime = TimeSpan.FromSeconds(CounterTurn / Rate);

    // USB makes a packet late by up to half a turn, and a hidden loss by a whole one.
    private readonly LossWatch _losses = new(Rate, 0.75 * TurnTime, CounterTurn, (lost, sample, _) => onSample(lost, sample));
    private readonly List<byte> _pending = [];
    private byte? _expected;
    private TimeSpan _pendingSince;
    private TimeSpan _lastPacketAt;

    public void Add(ReadOnlySpan<byte> bytes, TimeSpan now)
    {
        var earlier = _pending.Count;
        _pending.AddRange(bytes);
        var all = CollectionsMarshal.AsSpan(_pending);
        var start = 0;
        while (all.Length - start >= PacketBytes + 2)
        {
            var packet = all[start..];
            var believed = IsPacket(packet)
                && packet[PacketBytes] == Header
                && (packet[1] == _expected || packet[PacketBytes + 1] == (byte)(packet[1] + 1));
            if (believed)
            {
                Take(packet, start < earlier ? _pendingSince : now);
            }

            start += believed ? PacketBytes : 1;
        }

        _pending.RemoveRange(0, start);
        _pendingSince = now;
    }

    /// <summary>No more bytes will come, so the last packet has none to vouch for it but its counter.</summary>
    public void Finish()
    {
        var rest = CollectionsMarshal.AsSpan(_pending);
        if (rest.Length >= PacketBytes && IsPacket(rest) && rest[1] == _expected)
        {
            Take(rest, _pendingSince);
        }

        _pending.Clear();
        _losses.Settle();
    }

    private static bool IsPacket(ReadOnlySpan<byte> bytes) => bytes[0] == Header && bytes[PacketBytes - 1] is >= 0xC0 and <= 0xC6;

    private void Take(ReadOnlySpan<byte> packet, TimeSpan arrived)
    {
        var jump = _expected is { } expected ? (byte)(packet[1] - expected) : 0;
        if (jump == byte.MaxValue && arrived - _lastPacketAt < TurnTime / 2)
        {
            // The radio sent the last packet again.
            return;
        }

        Span<float> sample = stackalloc float[Channels];
        for (var channel = 0; channel < Channels; channel++)
        {
            var value = packet[(2 + (3 * channel))..];
            sample[channel] = (float)((((sbyte)value[0] << 16) | (value[1] << 8) | value[2]) * MicrovoltsPerCount);
        }

        _expected = (byte)(packet[1] + 1);
        _lastPacketAt = arrived;
        _losses.Add(jump, sample, arrived);
    }
}
