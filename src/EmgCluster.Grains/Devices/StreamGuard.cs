using EmgCluster.Protocol;
using EmgCluster.Storage.Samples;
using static System.FormattableString;

namespace EmgCluster.Grains.Devices;

/// <summary>
/// Catches the frames that would make one stream lose samples with nobody told: a false repeat, and a jump into the future.
/// </summary>
internal sealed class StreamGuard(string device, DeviceServices services)
{
    /// <summary>
    /// How much further ahead than the time that has passed a frame may be without question. A replay of a file with a gap does that.
    /// </summary>
    public const double LongestJumpSeconds = 600;

    /// <summary>A frame that the network delayed is behind its successors by less than this.</summary>
    private const double ReorderedSeconds = 5;

    /// <summary>
    /// A sender that resends repeats whole windows, and reading the log for each frame would slow a cluster that is behind already.
    /// </summary>
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(250);

    private DateTimeOffset _checkedAt;
    private (long First, long Next)? _refusedJump;

    /// <summary>The last repeat that was checked held other samples than the stream has.</summary>
    public bool IsReused { get; private set; }

    /// <exception cref="StreamException">The frame's samples are not the ones that are stored at its indices.</exception>
    public async Task CheckRepeat(Frame frame, long next)
    {
        var now = services.Clock.GetUtcNow();
        if (frame.SampleCount > 0 && (!frame.Resends || now - _checkedAt >= CheckInterval))
        {
            _checkedAt = now;
            await Compare(frame, next);
        }

        if (IsReused)
        {
            throw StreamOrder.Refuse(
                frame,
                FrameReasons.StreamReused,
                fatal: true,
                "The stream already has other samples at these indices, so these were not stored. "
                + "Give each run of the device a new stream name.");
        }
    }

    /// <param name="silentSeconds">How long ago the stream's last sample was taken.</param>
    /// <exception cref="StreamException">
    /// The frame cannot have been taken yet, and is the first to say so. One that follows on from it is believed.
    /// </exception>
    public void CheckJump(Frame frame, long next, double silentSeconds)
    {
        var isConfirmed = _refusedJump is var (first, end) && frame.First >= first && frame.First - end <= ReorderedSeconds * frame.Rate;
        _refusedJump = null;
        IsReused = false;
        if (!isConfirmed && (frame.First - next) / frame.Rate > silentSeconds + LongestJumpSeconds)
        {
            _refusedJump = (frame.First, frame.Next);
            throw StreamOrder.Refuse(
                frame,
                FrameReasons.BadIndex,
                fatal: false,
                Invariant($"The index {frame.First} is far ahead of the stream, which is at {next}, so this frame was not stored. ")
                + "\"first\" counts samples from 0.");
        }
    }

    private async Task Compare(Frame frame, long next)
    {
        var first = new StreamIndex(frame.First);
        var track = await services.Tracks.HoldingAsync(device, frame.Stream, first);
        var from = track?.Source.PositionOf(first).Value ?? 0;
        if (track is not null && await services.Log.ReadAsync(track.Id, from, from + frame.SampleCount).FirstOrDefaultAsync() is { } chunk)
        {
            IsReused = !Agree(frame, from, chunk);
            return;
        }

        var isInGap = track is null || (!track.SamplesRemoved && (from < track.Length || !track.IsOpen));
        if (isInGap && !frame.Resends && next - frame.Next > ReorderedSeconds * frame.Rate)
        {
            throw StreamOrder.Refuse(
                frame,
                FrameReasons.TooLate,
                fatal: false,
                Invariant($"Samples from index {frame.First} came when the stream was at {next}, and cannot be put in its gap. ")
                + "If its index jumped by mistake, start a new stream.");
        }
    }

    private static bool Agree(Frame frame, long position, Chunk chunk)
    {
        var from = Math.Max(position, chunk.Position);
        var count = (int)(Math.Min(position + frame.SampleCount, chunk.End) - from);
        var stored = new float[chunk.Count];
        for (var channel = 0; channel < frame.Channels.Count; channel++)
        {
            ChunkCodec.Decode(chunk, channel, stored);
            if (!stored
                    .AsSpan((int)(from - chunk.Position), count)
                    .SequenceEqual(frame.Row(channel).Span.Slice((int)(from - position), count)))
            {
                return false;
            }
        }

        return true;
    }
}
