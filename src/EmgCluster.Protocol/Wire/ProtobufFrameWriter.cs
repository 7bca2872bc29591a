using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace EmgCluster.Protocol.Wire;

/// <summary>Writes frame.proto. Fields may come in any order, so those that a whole stream shares are written once and copied.</summary>
internal static class ProtobufFrameWriter
{
    private const int MostFieldBytes = 96;

    /// <summary>The fields that are the same in each frame of <paramref name="frame"/>'s stream.</summary>
    public static byte[] Describe(Frame frame)
    {
        var output = new ArrayBufferWriter<byte>();
        Bytes(output, Tag.Stream, Encoding.UTF8.GetBytes(frame.Stream));
        output.Write([Tag.Rate]);
        output.Write(BitConverter.GetBytes(frame.Rate));
        foreach (var channel in frame.Channels)
        {
            Bytes(output, Tag.Channel, Encoding.UTF8.GetBytes(channel));
        }

        foreach (var unit in frame.Units.Distinct().Count() == 1 ? frame.Units.Take(1) : frame.Units)
        {
            Bytes(output, Tag.Unit, Encoding.UTF8.GetBytes(unit ?? ""));
        }

        foreach (var envelope in frame.Channels.Intersect(frame.Envelopes))
        {
            Bytes(output, Tag.Envelope, Encoding.UTF8.GetBytes(envelope));
        }

        if (frame.StartedAt is { } startedAt)
        {
            Number(output, Tag.StartedAt, startedAt.ToUnixTimeMilliseconds());
        }

        return output.WrittenSpan.ToArray();
    }

    public static void Write(ReadOnlySpan<byte> description, Frame frame, ReadOnlySpan<double> scales, IBufferWriter<byte> output)
    {
        var asCounts = !frame.Samples.IsEmpty && Counts.AreLossless(frame, scales);
        var sampleBytes = (long)frame.Samples.Length * (asCounts ? sizeof(short) : sizeof(float));
        FrameRules.CheckSize(description.Length + sampleBytes + (scales.Length * sizeof(double)) + MostFieldBytes);

        output.Write(description);
        Number(output, Tag.First, frame.First);
        if (asCounts)
        {
            WriteCounts(frame, scales, output);
        }
        else
        {
            Bytes(output, Tag.Float32, MemoryMarshal.AsBytes(frame.Samples.Span));
        }

        if (frame.End)
        {
            Number(output, Tag.End, 1);
        }

        if (frame.Resends)
        {
            MarkResends(output);
        }

        MarkTiming(FrameTiming.Of(frame), output);
    }

    /// <summary>Adds the timing to the frame just written.</summary>
    public static void MarkTiming(in FrameTiming timing, IBufferWriter<byte> output)
    {
        if (timing.AgeSeconds is { } age)
        {
            Number(output, Tag.Age, (long)Math.Round(age * FrameTiming.MicrosecondsPerSecond));
        }

        if (timing.AgeIsMinimum)
        {
            Number(output, Tag.AgeIsMinimum, 1);
        }

        if (timing.ClockSeconds is { } clock)
        {
            Number(output, Tag.Clock, (long)Math.Round(clock * FrameTiming.MicrosecondsPerSecond));
            Number(output, Tag.ClockId, timing.ClockId);
        }
    }

    /// <summary>Sets <see cref="Frame.Resends"/> on the frame just written.</summary>
    public static void MarkResends(IBufferWriter<byte> output) => Number(output, Tag.Resends, 1);

    private static void WriteCounts(Frame frame, ReadOnlySpan<double> scales, IBufferWriter<byte> output)
    {
        if (!scales.IsEmpty)
        {
            Bytes(output, Tag.PackedScales, MemoryMarshal.AsBytes(scales));
        }

        Number(output, Tag.Int16, frame.Samples.Length * sizeof(short));
        for (var channel = 0; channel < frame.Channels.Count; channel++)
        {
            var row = frame.Row(channel).Span;
            var scale = Counts.ScaleOf(scales, channel);
            var counts = MemoryMarshal.Cast<byte, short>(output.GetSpan(row.Length * sizeof(short)));
            for (var i = 0; i < row.Length; i++)
            {
                counts[i] = Counts.FromSample(row[i], scale);
            }

            output.Advance(row.Length * sizeof(short));
        }
    }

    private static void Bytes(IBufferWriter<byte> output, byte tag, ReadOnlySpan<byte> value)
    {
        Number(output, tag, value.Length);
        output.Write(value);
    }

    private static void Number(IBufferWriter<byte> output, byte tag, long value)
    {
        var span = output.GetSpan(12);
        // A tag from 0x80 on is a varint of two bytes, whose second is 1. Any other tag's value overwrites that byte.
        span[0] = tag;
        span[1] = 1;
        var length = tag < 0x80 ? 1 : 2;
        var rest = (ulong)value;
        for (; rest >= 0x80; rest >>= 7)
        {
            span[length++] = (byte)(rest | 0x80);
        }

        span[length++] = (byte)rest;
        output.Advance(length);
    }
}
