using EmgCluster.Protocol;
using EmgCluster.Storage.Sessions;
using static System.FormattableString;

namespace EmgCluster.Grains.Devices;

internal enum Placing
{
    /// <summary>It brings new samples, or the stream's end.</summary>
    New,

    /// <summary>The stream has all of it already.</summary>
    Repeat,

    /// <summary>It lies past a hole that its sender will fill.</summary>
    Early,
}

/// <summary>The rules that put a stream's frames in order.</summary>
internal static class StreamOrder
{
    /// <param name="next">The index that the stream has reached.</param>
    /// <param name="format">Null for a stream that has no samples yet.</param>
    /// <exception cref="StreamException">The frame does not belong in this stream.</exception>
    public static Placing Place(Frame frame, long next, bool ended, TrackFormat? format)
    {
        if (format is not null
            && (frame.Rate != format.Rate
                || !(ReferenceEquals(frame.Channels, format.Channels) || frame.Channels.SequenceEqual(format.Channels))))
        {
            throw Refuse(
                frame,
                FrameReasons.StreamChanged,
                fatal: true,
                Invariant($"The stream began with {format.Channels.Count} channels at {format.Rate} Hz, ")
                + "and this frame's rate or channel names differ. Start a new stream for a new layout.");
        }

        if (format is not null && ChangedUnit(frame, format) is { } channel)
        {
            throw Refuse(
                frame,
                FrameReasons.StreamChanged,
                fatal: true,
                $"Channel {format.Channels[channel]} began in {format.Units[channel]}, and this frame has it in {frame.Units[channel]}. "
                + "Start a new stream for a new unit.");
        }

        if (ended)
        {
            return frame.Next <= next ? Placing.Repeat : throw Refuse(frame, FrameReasons.StreamEnded, fatal: true, Invariant(
                $"The stream ended at index {next}. Give further samples a new stream name."));
        }

        if (frame.First - next > Limits.MaxGap.TotalSeconds * frame.Rate)
        {
            throw Refuse(
                frame,
                FrameReasons.BadIndex,
                fatal: false,
                Invariant($"The index {frame.First} is more than {Limits.MaxGap.TotalDays} days ahead of the stream, which is at {next}. ")
                + "\"first\" counts samples from 0; after a long silence, start a new stream.");
        }

        return frame.First > next && frame.Resends ? Placing.Early : frame.Next > next || frame.End ? Placing.New : Placing.Repeat;
    }

    /// <summary>A frame that leaves its units out has changed none.</summary>
    private static int? ChangedUnit(Frame frame, TrackFormat format)
    {
        for (var channel = 0; channel < frame.Units.Count; channel++)
        {
            if (frame.Units[channel] is { } unit
                && format.Units[channel] is { } first
                && unit != first
                && Units.Microvolts(unit) / Units.Microvolts(first) != 1)
            {
                return channel;
            }
        }

        return null;
    }

    public static StreamException Refuse(Frame frame, string reason, bool fatal, string message) =>
        new(new FrameError(frame.Stream, reason, message, fatal));
}

/// <summary>A frame that is sound in itself, and does not fit its stream.</summary>
internal sealed class StreamException(FrameError error) : Exception(error.Message)
{
    public FrameError Error { get; } = error;
}
