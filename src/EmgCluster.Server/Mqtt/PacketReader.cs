using System.Buffers.Binary;
using System.Text;
using EmgCluster.Protocol;
using MQTTnet.Adapter;
using MQTTnet.Exceptions;

namespace EmgCluster.Server.Mqtt;

/// <summary>A packet that was read past and not kept, since it is too large to hold a frame.</summary>
internal sealed record OversizePublish(string Topic, int Quality, ushort PacketId, int Bytes);

internal enum PacketState
{
    Incomplete,
    Whole,

    /// <summary>A message that is too large to hold a frame.</summary>
    Oversize,
}

/// <summary>
/// Cuts a byte stream into MQTT packets. Its buffer grows only as bytes arrive, and never past the size of a frame.
/// The caller does the waiting, since a task for each packet of each bed would be much of the garbage collector's work.
/// </summary>
internal sealed class PacketReader(Stream stream)
{
    /// <summary>The largest frame, with room for its topic and properties.</summary>
    public const int LargestPublish = Limits.MaxFrameBytes + 4096;

    private const int UsualBuffer = 8 << 10;
    private const int LargestControlPacket = 64 << 10;
    private const int PublishType = 3;

    /// <summary>A packet starts with a byte for its type, and up to four for its length.</summary>
    private const int LongestHeader = 5;

    private byte[] _buffer = new byte[UsualBuffer];
    private int _start;
    private int _end;

    /// <summary>How many bytes must be held before there is more to do.</summary>
    private int _wanted;

    private int Held => _end - _start;

    /// <summary>Takes the next packet, if all of it has come. Its body is good until the next <see cref="Receive"/>.</summary>
    /// <param name="admitted">False until the client has connected, and may send nothing large.</param>
    public PacketState Next(bool admitted, out ReceivedMqttPacket packet)
    {
        packet = default;
        if (Header() is not var (header, length))
        {
            _wanted = LongestHeader;
            return PacketState.Incomplete;
        }

        var isPublish = admitted && _buffer[_start] >> 4 == PublishType;
        if (length > (isPublish ? LargestPublish : LargestControlPacket))
        {
            return isPublish ? PacketState.Oversize : throw new MqttProtocolViolationException("The packet is too large.");
        }

        _wanted = header + length;
        if (Held < _wanted)
        {
            return PacketState.Incomplete;
        }

        packet = new ReceivedMqttPacket(_buffer[_start], new ArraySegment<byte>(_buffer, _start + header, length), header + length);
        _start += header + length;
        return PacketState.Whole;
    }

    /// <summary>Waits for more bytes. Give the result to <see cref="Received"/>.</summary>
    public ValueTask<int> Receive(CancellationToken cancellation)
    {
        MakeRoom();
        return stream.ReadAsync(_buffer.AsMemory(_end), cancellation);
    }

    /// <exception cref="EndOfStreamException">The client has gone.</exception>
    public void Received(int count) => _end += count > 0 ? count : throw new EndOfStreamException();

    /// <summary>Reads past the message that <see cref="Next"/> found to be oversize.</summary>
    public async Task<OversizePublish> Discard(CancellationToken cancellation)
    {
        var quality = (_buffer[_start] >> 1) & 3;
        var (header, length) = Header()!.Value;
        _start += header;
        await Fill(2, cancellation);
        int topicLength = BinaryPrimitives.ReadUInt16BigEndian(_buffer.AsSpan(_start));
        await Fill(2 + topicLength + 2, cancellation);
        var oversize = new OversizePublish(
            Encoding.UTF8.GetString(_buffer, _start + 2, topicLength),
            quality,
            BinaryPrimitives.ReadUInt16BigEndian(_buffer.AsSpan(_start + 2 + topicLength)),
            length - 2 - topicLength);
        for (var left = length; left > 0;)
        {
            await Fill(1, cancellation);
            var passed = Math.Min(left, Held);
            _start += passed;
            left -= passed;
        }

        return oversize;
    }

    /// <summary>The sizes of the next packet's header and body; null until the header has come.</summary>
    private (int Header, int Length)? Header()
    {
        var length = 0;
        for (var i = 1; i < Held; i++)
        {
            length |= (_buffer[_start + i] & 0x7F) << (7 * (i - 1));
            if (_buffer[_start + i] < 0x80)
            {
                return (i + 1, length);
            }

            if (i + 1 == LongestHeader)
            {
                throw new MqttProtocolViolationException("The length of a packet takes at most four bytes.");
            }
        }

        return null;
    }

    private async Task Fill(int count, CancellationToken cancellation)
    {
        _wanted = count;
        while (Held < count)
        {
            Received(await Receive(cancellation));
        }
    }

    private void MakeRoom()
    {
        var held = Held;
        var buffer =
            held == _buffer.Length ? new byte[Math.Min(_wanted, 4 * held)]
            : held == 0 && _buffer.Length > 8 * UsualBuffer ? new byte[UsualBuffer]
            : _buffer;
        if (_start > 0 || buffer != _buffer)
        {
            _buffer.AsSpan(_start, held).CopyTo(buffer);
            _buffer = buffer;
            _start = 0;
            _end = held;
        }
    }
}
