using System.Buffers;
using System.Text;

namespace EmgCluster.Protocol.Tests;

public class FrameCodecTests
{
    [Theory]
    [InlineData(FrameFormat.Protobuf)]
    [InlineData(FrameFormat.Json)]
    public void Any_frame_comes_back_bit_for_bit(FrameFormat format)
    {
        var (random, decoder) = (new Random(1), new FrameDecoder());
        for (var i = 0; i < 500; i++)
        {
            var frame = Frames.Any(random);

            Frames.AssertSame(frame, decoder.Decode(FrameCodec.Encode(frame, format), format));
        }
    }

    [Theory]
    [InlineData("""{"stream":"s1","first":0,"rate":1000,"unit":"uV","channels":["biceps","triceps"],"samples":[[1.5,-2.0],[0.1,null]],"resends":false,"end":false}""")]
    [InlineData("""{"samples":[[1.5,-2],[0.1,NaN]],"channels":["biceps","triceps"],"units":["uV","uV"],"rate":1e3,"first":0.0,"stream":"s1"}""")]
    [InlineData("""{"stream":"s1","first":0,"rate":1000,"unit":"uV","channels":["biceps","triceps",],"samples":[[1.5,-2],[0.1,-nan]],"battery":{"volts":[3.7]},"end":null}""")]
    [InlineData("\uFEFF{\"stream\":\"s1\",\"first\":0,\"rate\":1000,\"unit\":\"uV\",\"channels\":[\"biceps\",\"triceps\"],\"samples\":[[1.5,-2],[0.1,\"NaN\"]]}\r\n")]
    public void Json_is_read_as_devices_write_it(string json) =>
        Frames.AssertSame(Frames.Small, FrameCodec.Decode(Encoding.UTF8.GetBytes(json), FrameFormat.Json));

    [Fact]
    public void Counts_of_a_scale_take_half_the_bytes_and_keep_their_scale()
    {
        const double Scale = 0.0223517;
        var frame = Frames.Small with { Samples = Enumerable.Range(-500, 1000).Select(count => (float)(count * Scale)).ToArray() };
        var counts = new ArrayBufferWriter<byte>();

        FrameCodec.Encode(frame, counts, [Scale]);

        var decoded = FrameCodec.Decode(counts.WrittenSpan);
        Frames.AssertSame(frame, decoded);
        Assert.Equal([Scale, Scale], decoded.Scales.ToArray());
        Assert.InRange(counts.WrittenCount, 2000, 2100);
        Assert.InRange(FrameCodec.Encode(decoded).Length, 2000, 2100);
        Assert.InRange(FrameCodec.Encode(frame).Length, 4000, 4100);
    }

    [Theory]
    [InlineData(-0f)]
    [InlineData(-32768f)]
    [InlineData(32768f)]
    [InlineData(float.PositiveInfinity)]
    public void Sample_that_int16_would_change_goes_as_float32(float sample)
    {
        var frame = Frames.Small with { Samples = new[] { 1, 2, 3, sample } };

        var decoded = FrameCodec.Decode(FrameCodec.Encode(frame));

        Frames.AssertSame(frame, decoded);
        Assert.True(decoded.Scales.IsEmpty);
    }

    [Fact]
    public void Decoder_shares_names_between_frames_until_they_change()
    {
        var decoder = new FrameDecoder(ArrayPool<float>.Shared);

        var first = decoder.Decode(FrameCodec.Encode(Frames.Small));
        var second = decoder.Decode(FrameCodec.Encode(Frames.Small with { First = 2 }));
        var changed = decoder.Decode(FrameCodec.Encode(Frames.Small with { Channels = ["biceps", "deltoid"] }));

        Assert.Same(first.Channels, second.Channels);
        Assert.Same(first.Stream, second.Stream);
        Assert.Equal(["biceps", "deltoid"], changed.Channels);
        Assert.Equal(["biceps", "triceps"], first.Channels);
    }

    [Fact]
    public void Encoder_refuses_what_a_decoder_would()
    {
        Assert.Equal(FrameReasons.BadRate, Assert.Throws<FrameException>(() => FrameCodec.Encode(Frames.Small with { Rate = 0 })).Reason);
        Assert.Equal(FrameReasons.TooLarge, Assert.Throws<FrameException>(() => FrameCodec.Encode(Frames.Small with { Samples = new float[600_000] })).Reason);
    }
}
