using System.Runtime.InteropServices;
using Google.Protobuf;

namespace EmgCluster.Protocol.Tests;

/// <summary>Holds the hand-written codec to frame.proto, as Google's compiler and library read it.</summary>
public class SchemaTests
{
    [Fact]
    public void Generated_parser_reads_what_we_write()
    {
        var random = new Random(2);
        for (var i = 0; i < 500; i++)
        {
            var frame = Frames.Any(random);

            var theirs = V1.Frame.Parser.WithDiscardUnknownFields(true).ParseFrom(FrameCodec.Encode(frame));

            Frames.AssertSame(frame, FromGenerated(theirs));
        }
    }

    [Fact]
    public void We_read_what_the_generated_writer_writes()
    {
        var random = new Random(3);
        for (var i = 0; i < 500; i++)
        {
            var frame = Frames.Any(random);

            Frames.AssertSame(frame, FrameCodec.Decode(ToGenerated(frame).ToByteArray()));
        }
    }

    [Fact]
    public void Counts_are_scaled_for_each_channel_and_the_lowest_is_lost()
    {
        var theirs = ToGenerated(Frames.Small);
        theirs.Int16 = ByteString.CopyFrom(MemoryMarshal.AsBytes<short>([3, -32767, 10, short.MinValue]));
        theirs.Scales.AddRange([0.5, -0.1]);

        Assert.Equal([1.5f, -16383.5f, -1f, float.NaN], FrameCodec.Decode(theirs.ToByteArray()).Samples.ToArray());
    }

    [Fact]
    public void Fields_from_a_later_schema_are_passed_over()
    {
        using var payload = new MemoryStream();
        using (var later = new CodedOutputStream(payload, leaveOpen: true))
        {
            later.WriteTag(40, WireFormat.WireType.LengthDelimited);
            later.WriteString("later");
            later.WriteTag(41, WireFormat.WireType.Fixed32);
            later.WriteFloat(1);
            later.WriteTag(42, WireFormat.WireType.Varint);
            later.WriteInt64(-1);
        }

        Frames.AssertSame(Frames.Small, FrameCodec.Decode([.. payload.ToArray(), .. FrameCodec.Encode(Frames.Small)]));
    }

    internal static V1.Frame ToGenerated(Frame frame) => new()
    {
        Stream = frame.Stream,
        First = frame.First,
        Rate = frame.Rate,
        Channels = { frame.Channels },
        Units = { frame.Units.Select(unit => unit ?? "") },
        Float32 = ByteString.CopyFrom(MemoryMarshal.AsBytes(frame.Samples.Span)),
        Resends = frame.Resends,
        End = frame.End,
        StartedAtUnixMs = frame.StartedAt?.ToUnixTimeMilliseconds() ?? 0,
    };

    private static Frame FromGenerated(V1.Frame frame) => new()
    {
        Stream = frame.Stream,
        First = frame.First,
        Rate = frame.Rate,
        Channels = frame.Channels,
        Units = [.. frame.Channels.Select((_, i) => frame.Units[frame.Units.Count == 1 ? 0 : i] is { Length: > 0 } unit ? unit : null)],
        Samples = frame.HasInt16
            ? MemoryMarshal.Cast<byte, short>(frame.Int16.Span).ToArray().Select(count => count == short.MinValue ? float.NaN : count).ToArray()
            : MemoryMarshal.Cast<byte, float>(frame.Float32.Span).ToArray(),
        Resends = frame.Resends,
        End = frame.End,
        StartedAt = frame.StartedAtUnixMs == 0 ? null : DateTimeOffset.FromUnixTimeMilliseconds(frame.StartedAtUnixMs),
    };
}
