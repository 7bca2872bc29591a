using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace EmgCluster.Protocol.Wire;

/// <summary>
/// Reads frame.proto by hand, because a generated parser allocates every name and list before a limit can be checked.
/// A test holds the two together. .NET runs only little-endian here, so samples are copied as they are.
/// </summary>
internal static class ProtobufFrameReader
{
    public static Frame Read(ReadOnlySpan<byte> input, FrameBuilder frame)
    {
        Span<double> scales = stackalloc double[Limits.MaxChannels];
        var scaleCount = 0;
        var sampleBytes = ReadOnlySpan<byte>.Empty;
        var areCounts = false;
        while (!input.IsEmpty)
        {
            var tag = Varint(ref input);
            var number = (tag & 7) == Tag.Varint ? Varint(ref input) : 0;
            var bytes = Value(ref input, tag);
            switch (tag)
            {
                case Tag.Stream: frame.SetStream(bytes); break;
                case Tag.First: frame.First = number; break;
                case Tag.Rate: frame.Rate = BinaryPrimitives.ReadDoubleLittleEndian(bytes); break;
                case Tag.Channel: frame.AddChannel(bytes); break;
                case Tag.Unit: frame.AddUnit(bytes); break;
                case Tag.Envelope: frame.AddEnvelope(bytes); break;
                case Tag.Resends: frame.Resends = number != 0; break;
                case Tag.End: frame.End = number != 0; break;
                case Tag.StartedAt: frame.StartedAt = Time(number); break;
                case Tag.Age: frame.Timing.AgeSeconds = number / FrameTiming.MicrosecondsPerSecond; break;
                case Tag.AgeIsMinimum: frame.Timing.AgeIsMinimum = number != 0; break;
                case Tag.Clock: frame.Timing.ClockSeconds = number / FrameTiming.MicrosecondsPerSecond; break;
                case Tag.ClockId: frame.Timing.ClockId = number; break;
                case Tag.Scale or Tag.PackedScales: scaleCount += CopyScales(bytes, scales[scaleCount..]); break;
                case Tag.Float32 or Tag.Int16:
                    sampleBytes = bytes;
                    areCounts = tag == Tag.Int16;
                    break;
            }
        }

        frame.CheckDescription();
        return areCounts
            ? FromCounts(frame, Whole<short>(sampleBytes), scales[..scaleCount])
            : FromFloats(frame, Whole<float>(sampleBytes));
    }

    private static Frame FromFloats(FrameBuilder builder, ReadOnlySpan<float> floats)
    {
        var frame = builder.Build(floats.Length, out var samples);
        floats.CopyTo(samples);
        return frame;
    }

    private static Frame FromCounts(FrameBuilder builder, ReadOnlySpan<short> counts, ReadOnlySpan<double> scales)
    {
        var frame = builder.Build(counts.Length, out var samples, builder.ScalesOf(scales));
        var length = frame.SampleCount;
        for (var channel = 0; channel < builder.ChannelCount; channel++)
        {
            var scale = frame.Scales.Span[channel];
            for (var i = channel * length; i < (channel + 1) * length; i++)
            {
                samples[i] = Counts.ToSample(counts[i], scale);
            }
        }

        return frame;
    }

    private static int CopyScales(ReadOnlySpan<byte> bytes, Span<double> room)
    {
        var scales = Whole<double>(bytes);
        return scales.TryCopyTo(room)
            ? scales.Length
            : throw FrameException.Malformed("The frame has more scales than it may have channels.");
    }

    private static ReadOnlySpan<T> Whole<T>(ReadOnlySpan<byte> bytes)
        where T : struct
    {
        var values = MemoryMarshal.Cast<byte, T>(bytes);
        return MemoryMarshal.AsBytes(values).Length == bytes.Length
            ? values
            : throw FrameException.Malformed("The samples or scales end in the middle of a number.");
    }

    private static DateTimeOffset? Time(long unixMilliseconds)
    {
        if (unixMilliseconds < DateTimeOffset.MinValue.ToUnixTimeMilliseconds()
            || unixMilliseconds > DateTimeOffset.MaxValue.ToUnixTimeMilliseconds())
        {
            throw FrameException.Malformed("started_at_unix_ms is not a date. Give milliseconds since 1970, or 0.");
        }

        return unixMilliseconds == 0 ? null : DateTimeOffset.FromUnixTimeMilliseconds(unixMilliseconds);
    }

    private static ReadOnlySpan<byte> Value(scoped ref ReadOnlySpan<byte> input, long tag)
    {
        var length = (tag & 7) switch
        {
            Tag.Varint => 0,
            Tag.Fixed64 => 8,
            Tag.Fixed32 => 4,
            Tag.Delimited => Varint(ref input),
            _ => throw NotProtobuf(),
        };
        if (tag < 8 || length < 0 || length > input.Length)
        {
            throw NotProtobuf();
        }

        var value = input[..(int)length];
        input = input[(int)length..];
        return value;
    }

    private static long Varint(ref ReadOnlySpan<byte> input)
    {
        var value = 0L;
        for (var i = 0; i < Math.Min(10, input.Length); i++)
        {
            value |= (input[i] & 0x7FL) << (7 * i);
            if (input[i] < 0x80)
            {
                input = input[(i + 1)..];
                return value;
            }
        }

        throw NotProtobuf();
    }

    private static FrameException NotProtobuf() =>
        FrameException.Malformed("The payload is not a whole Protobuf frame. JSON belongs on the topic that ends in /frames/json.");
}
