using System.Text;
using System.Text.Json.Nodes;
using Google.Protobuf;

namespace EmgCluster.Protocol.Tests;

public class BadFrameTests
{
    private static readonly Dictionary<string, (string Reason, Action<V1.Frame> Spoil)> ProtobufFaults = new()
    {
        ["no stream"] = (FrameReasons.BadStream, frame => frame.Stream = ""),
        ["long stream"] = (FrameReasons.BadStream, frame => frame.Stream = new string('s', 257)),
        ["no rate"] = (FrameReasons.BadRate, frame => frame.Rate = 0),
        ["NaN rate"] = (FrameReasons.BadRate, frame => frame.Rate = double.NaN),
        ["257 channels"] = (FrameReasons.TooManyChannels, frame => frame.Channels.AddRange(Enumerable.Range(0, 255).Select(i => $"c{i}"))),
        ["no channels"] = (FrameReasons.BadChannels, frame => frame.Channels.Clear()),
        ["negative index"] = (FrameReasons.BadIndex, frame => frame.First = -1),
        ["last index"] = (FrameReasons.BadIndex, frame => frame.First = long.MaxValue),
        ["ragged"] = (FrameReasons.RaggedRows, frame => frame.Float32 = ByteString.CopyFrom(new byte[12])),
        ["half a sample"] = (FrameReasons.Malformed, frame => frame.Float32 = ByteString.CopyFrom(new byte[9])),
        ["no samples"] = (FrameReasons.Malformed, frame => frame.ClearSamples()),
        ["scale of 0"] = (FrameReasons.Malformed, frame => Scale(frame, 0)),
        ["three scales"] = (FrameReasons.Malformed, frame => Scale(frame, 1, 1, 1)),
        ["300 scales"] = (FrameReasons.Malformed, frame => Scale(frame, new double[300])),
        ["no date"] = (FrameReasons.Malformed, frame => frame.StartedAtUnixMs = long.MaxValue),
        ["over 1 MiB"] = (FrameReasons.TooLarge, frame => frame.Float32 = ByteString.CopyFrom(new byte[1 << 20])),
    };

    public static TheoryData<string> ProtobufFaultNames => [.. ProtobufFaults.Keys];

    [Theory]
    [MemberData(nameof(ProtobufFaultNames))]
    public void Bad_protobuf_frame_gets_its_reason(string fault)
    {
        var frame = SchemaTests.ToGenerated(Frames.Small);
        ProtobufFaults[fault].Spoil(frame);

        Assert.Equal(ProtobufFaults[fault].Reason, Refusal(frame.ToByteArray(), FrameFormat.Protobuf).Reason);
    }

    [Theory]
    [InlineData("stream", "null", FrameReasons.BadStream)]
    [InlineData("stream", "\"a\\nb\"", FrameReasons.BadStream)]
    [InlineData("stream", "7", FrameReasons.Malformed)]
    [InlineData("first", "null", FrameReasons.Malformed)]
    [InlineData("first", "0.5", FrameReasons.Malformed)]
    [InlineData("first", "-1", FrameReasons.BadIndex)]
    [InlineData("first", "1766000000000", FrameReasons.BadIndex)]
    [InlineData("first", "1e30", FrameReasons.BadIndex)]
    [InlineData("rate", "0", FrameReasons.BadRate)]
    [InlineData("rate", "-1000", FrameReasons.BadRate)]
    [InlineData("rate", "1e9", FrameReasons.BadRate)]
    [InlineData("rate", "\"1000\"", FrameReasons.Malformed)]
    [InlineData("channels", "[]", FrameReasons.BadChannels)]
    [InlineData("channels", "[\"a\",\"a\"]", FrameReasons.BadChannels)]
    [InlineData("channels", "[\"a\",\"\"]", FrameReasons.BadChannels)]
    [InlineData("units", "[\"V\",\"V\"]", FrameReasons.BadChannels)]
    [InlineData("samples", "[[1,2],[3]]", FrameReasons.RaggedRows)]
    [InlineData("samples", "[[1,2]]", FrameReasons.RaggedRows)]
    [InlineData("samples", "[1,2]", FrameReasons.Malformed)]
    [InlineData("samples", "[[],[]]", FrameReasons.Malformed)]
    [InlineData("samples", "[[1e39],[1]]", FrameReasons.Malformed)]
    [InlineData("samples", "[[true],[1]]", FrameReasons.Malformed)]
    [InlineData("end", "1", FrameReasons.Malformed)]
    [InlineData("startedAt", "\"today\"", FrameReasons.Malformed)]
    public void Bad_json_field_gets_its_reason(string field, string value, string reason) =>
        Assert.Equal(reason, Refusal(JsonWith(field, value), FrameFormat.Json).Reason);

    [Theory]
    [InlineData("")]
    [InlineData("[]")]
    [InlineData("hello")]
    [InlineData("{\"stream\":\"s1\"")]
    [InlineData("{\"stream\":\"\\ud800\"}")]
    public void Text_that_is_no_frame_is_malformed(string text) =>
        Assert.Equal(FrameReasons.Malformed, Refusal(Encoding.UTF8.GetBytes(text), FrameFormat.Json).Reason);

    [Fact]
    public void Frame_on_the_other_formats_topic_is_told_where_to_go()
    {
        Assert.Contains("/frames/json", Refusal(FrameCodec.Encode(Frames.Small, FrameFormat.Json), FrameFormat.Protobuf).Message);
        Assert.Contains("Protobuf belongs", Refusal(FrameCodec.Encode(Frames.Small), FrameFormat.Json).Message);
    }

    [Fact]
    public void Refusal_is_fatal_only_if_the_whole_stream_is_at_fault()
    {
        Assert.True(Refusal(JsonWith("rate", "5"), FrameFormat.Json).ToError() is { Stream: "s1", Fatal: true });
        Assert.True(Refusal(JsonWith("samples", "[[1],[]]"), FrameFormat.Json).ToError() is { Stream: "s1", Fatal: false });
    }

    [Fact]
    public void Frame_at_each_limit_is_taken()
    {
        var frame = new Frame { Stream = new string('s', 256), Rate = 10_000, Channels = [.. Enumerable.Range(0, 256).Select(i => $"c{i}")], Samples = Enumerable.Repeat(0.5f, 256 * 1000).ToArray() };

        Assert.Equal(1000, FrameCodec.Decode(FrameCodec.Encode(frame)).SampleCount);
    }

    [Fact]
    public void Large_bad_frames_are_refused_before_memory_is_spent_on_them()
    {
        var row = $"[{string.Join(',', Enumerable.Repeat('1', 200_000))}]";
        (byte[] Payload, FrameFormat Format)[] bad =
        [
            (JsonWith("samples", $"[{row},[1]]"), FrameFormat.Json),
            (JsonWith("channels", $"[{string.Join(',', Enumerable.Range(0, 50_000).Select(i => $"\"c{i}\""))}]"), FrameFormat.Json),
            (Encoding.UTF8.GetBytes("{\"x\":" + new string('[', 500_000)), FrameFormat.Json),
            (new byte[2 << 20], FrameFormat.Json),
            ([0x32, 0xFF, 0xFF, 0xFF, 0xFF, 0x07], FrameFormat.Protobuf),
            (SchemaTests.ToGenerated(Frames.Small with { Rate = 1, Samples = new float[200_000] }).ToByteArray(), FrameFormat.Protobuf),
        ];
        foreach (var (payload, format) in bad)
        {
            Refusal(payload, format);
            var before = GC.GetAllocatedBytesForCurrentThread();

            Refusal(payload, format);

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 64 << 10);
        }
    }

    [Theory]
    [InlineData(FrameFormat.Protobuf)]
    [InlineData(FrameFormat.Json)]
    public void Corrupted_frame_is_a_valid_frame_or_our_refusal_and_never_spoils_the_next(FrameFormat format)
    {
        var (random, decoder, refused) = (new Random(4), new FrameDecoder(), 0);
        for (var i = 0; i < 4000; i++)
        {
            var frame = Frames.Any(random);
            var whole = FrameCodec.Encode(frame, format);
            if (TryDecode(decoder, Corrupt(whole, random), format) is { } survivor)
            {
                Assert.Equal(survivor.Samples.Length, FrameCodec.Decode(FrameCodec.Encode(survivor)).Samples.Length);
            }
            else
            {
                refused++;
            }

            Frames.AssertSame(frame, decoder.Decode(whole, format));
        }

        Assert.InRange(refused, 1000, 3999);
    }

    private static Frame? TryDecode(FrameDecoder decoder, byte[] payload, FrameFormat format)
    {
        try
        {
            return decoder.Decode(payload, format);
        }
        catch (FrameException)
        {
            return null;
        }
    }

    private static byte[] Corrupt(byte[] payload, Random random)
    {
        var (at, other) = (random.Next(payload.Length), random.Next(payload.Length));
        return random.Next(5) switch
        {
            0 => payload[..at],
            1 => [.. payload[..at], .. payload[other..]],
            2 => [.. payload[..at], (byte)random.Next(256), .. payload[at..]],
            3 => [.. payload[..at], (byte)(payload[at] ^ (1 << random.Next(8))), .. payload[(at + 1)..]],
            _ => [.. payload[..at], 0xFF, 0xFF, 0xFF, 0xFF, .. payload[at..]],
        };
    }

    private static void Scale(V1.Frame frame, params double[] scales)
    {
        frame.Int16 = ByteString.CopyFrom(new byte[8]);
        frame.Scales.AddRange(scales);
    }

    private static byte[] JsonWith(string field, string value)
    {
        var json = JsonNode.Parse(FrameCodec.Encode(Frames.Small, FrameFormat.Json))!;
        json[field] = JsonNode.Parse(value);
        return Encoding.UTF8.GetBytes(json.ToJsonString());
    }

    private static FrameException Refusal(byte[] payload, FrameFormat format) => Assert.Throws<FrameException>(() => FrameCodec.Decode(payload, format));
}
