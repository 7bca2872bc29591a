using System.Text;
using System.Text.Unicode;
using static System.FormattableString;

namespace EmgCluster.Protocol.Wire;

/// <summary>Every check that needs only one frame, shared by both formats and both directions.</summary>
internal static class FrameRules
{
    public static void Check(Frame frame)
    {
        CheckStream(Encoding.UTF8.GetBytes(frame.Stream));
        CheckChannels(frame.Channels);
        CheckUnitCount(frame.Units.Count, frame.Channels.Count);
        foreach (var unit in frame.Units)
        {
            CheckUnit(Encoding.UTF8.GetBytes(unit ?? ""));
        }

        foreach (var channel in frame.Channels)
        {
            CheckChannel(Encoding.UTF8.GetBytes(channel));
        }

        CheckRate(frame.Rate);
        FrameTiming.Of(frame).Check();
        CheckSamples(frame.First, frame.Samples.Length, frame.Channels.Count, frame.Rate, frame.End);
    }

    public static void CheckSize(long bytes)
    {
        if (bytes > Limits.MaxFrameBytes)
        {
            throw new FrameException(
                FrameReasons.TooLarge,
                Invariant($"The frame has {bytes} bytes, and the limit is {Limits.MaxFrameBytes}. Send fewer samples in each frame."));
        }
    }

    public static void CheckStream(ReadOnlySpan<byte> name)
    {
        if (name.IsEmpty || !IsName(name))
        {
            throw new FrameException(
                FrameReasons.BadStream,
                Invariant($"A frame needs a \"stream\" of 1 to {Limits.MaxNameBytes} bytes of UTF-8, with no control characters."));
        }
    }

    public static void CheckChannel(ReadOnlySpan<byte> name)
    {
        if (name.IsEmpty || !IsName(name))
        {
            throw new FrameException(
                FrameReasons.BadChannels,
                Invariant($"Each channel needs a name of 1 to {Limits.MaxNameBytes} bytes of UTF-8, with no control characters."));
        }
    }

    public static void CheckUnit(ReadOnlySpan<byte> unit)
    {
        if (!IsName(unit))
        {
            throw new FrameException(
                FrameReasons.BadChannels,
                Invariant($"A unit has at most {Limits.MaxNameBytes} bytes of UTF-8, with no control characters."));
        }
    }

    public static void CheckChannelCount(int count)
    {
        if (count > Limits.MaxChannels)
        {
            throw new FrameException(
                FrameReasons.TooManyChannels,
                Invariant($"The frame has more than {Limits.MaxChannels} channels. Divide them among several streams."));
        }
    }

    public static void CheckChannels(IReadOnlyList<string> channels)
    {
        CheckChannelCount(channels.Count);
        if (channels.Count == 0)
        {
            throw new FrameException(FrameReasons.BadChannels, "The frame names no channel. List at least one in \"channels\".");
        }

        var seen = new HashSet<string>(StringComparer.Ordinal);
        if (channels.FirstOrDefault(name => !seen.Add(name)) is { } repeated)
        {
            throw new FrameException(FrameReasons.BadChannels, $"Two channels are named '{repeated}'. Give each its own name.");
        }
    }

    public static void CheckUnitCount(int units, int channels)
    {
        if (units > 1 && units != channels)
        {
            throw new FrameException(
                FrameReasons.BadChannels,
                Invariant($"The frame has {units} units for {channels} channels. Give none, one for all, or one for each."));
        }
    }

    public static void CheckScales(ReadOnlySpan<double> scales, int channels)
    {
        if (scales.Length > 1 && scales.Length != channels)
        {
            throw FrameException.Malformed(
                Invariant($"The frame has {scales.Length} scales for {channels} channels. Give none, one for all, or one for each."));
        }

        foreach (var scale in scales)
        {
            if (scale == 0 || !float.IsFinite((float)(scale * short.MaxValue)))
            {
                throw FrameException.Malformed(Invariant($"A scale of {scale} gives no usable samples. Give the value of one count."));
            }
        }
    }

    public static void CheckRate(double rate)
    {
        // A device of nominally 200 Hz may be measured at 199.
        const double Spare = 0.025;
        if (rate is not (>= Limits.MinRateHz * (1 - Spare) and <= Limits.MaxRateHz * (1 + Spare)))
        {
            throw new FrameException(
                FrameReasons.BadRate,
                Invariant($"A rate of {rate} Hz cannot be analysed. Send samples at {Limits.MinRateHz} to {Limits.MaxRateHz} Hz."));
        }
    }

    public static void CheckSamples(long first, int total, int channels, double rate, bool end)
    {
        if (total % channels != 0)
        {
            throw new FrameException(
                FrameReasons.RaggedRows,
                Invariant($"{total} samples do not divide among {channels} channels. Give each channel the same number."));
        }

        if (total == 0 && !end)
        {
            throw FrameException.Malformed("The frame has no samples. Only a frame with \"end\" may be empty.");
        }

        if (first < 0 || (double)first + (total / channels) > Limits.MaxStreamDuration.TotalSeconds * rate)
        {
            throw new FrameException(
                FrameReasons.BadIndex,
                Invariant($"The index {first} is negative or more than ten years into the stream. ")
                + "\"first\" counts samples from 0; it is not a time.");
        }
    }

    private static bool IsName(ReadOnlySpan<byte> text) =>
        text.Length <= Limits.MaxNameBytes && !text.ContainsAnyInRange((byte)0, (byte)0x1F) && Utf8.IsValid(text);
}
