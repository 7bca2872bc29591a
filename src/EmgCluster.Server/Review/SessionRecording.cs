using EmgCluster.Grains;
using EmgCluster.Recordings;
using EmgCluster.Server.Sessions;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Server.Review;

/// <summary>A session's stored samples as a recording, with the channels of its report. Reading it blocks on the database.</summary>
internal sealed class SessionRecording : Recording
{
    private const int BlockLength = 4096;

    private readonly List<ReportedChannel> _channels;
    private readonly SampleLog _log;

    /// <exception cref="RefusalException">The session has no samples, or no longer has them.</exception>
    public SessionRecording(IReadOnlyList<Track> tracks, SampleLog log)
    {
        if (WhyNot(tracks) is { } reason)
        {
            throw new RefusalException(Refusal.Conflict, reason);
        }

        (_channels, _log, StartedAt) = (ReportedChannel.Of(tracks), log, tracks.Min(track => track.Source.StartedAt).UtcDateTime);
        Channels = _channels.ConvertAll(channel => new ChannelInfo(channel.Name, channel.Track.Format.Units[channel.Index], channel.Track.Format.Rate, channel.Track.Length, ChannelKind.Emg));
    }

    public override string Name => "The session";

    public override string Format => "session";

    public override IReadOnlyList<ChannelInfo> Channels { get; }

    public override DateTime? StartedAt { get; }

    /// <summary>Why these tracks give no recording; null if they do.</summary>
    public static string? WhyNot(IReadOnlyList<Track> tracks) =>
        tracks.Any(track => track.SamplesRemoved) ? "The session's raw samples were past their time, and have been removed. Its results are still here."
        : tracks.All(track => track.Length == 0) ? "The session has no samples."
        : null;

    public override IEnumerable<SampleBlock> Read(IReadOnlyList<int> channels)
    {
        var block = new SampleBlock(channels.Count);
        var readers = channels.Index().GroupBy(each => _channels[each.Item].Track.Id)
            .Select(group => new TrackReader(_channels[group.First().Item].Track, [.. group.Select(each => (each.Index, _channels[each.Item].Index))], _log)).ToList();
        try
        {
            for (var (from, longest) = (0L, channels.Select(channel => Channels[channel].SampleCount).DefaultIfEmpty().Max()); from < longest; from += BlockLength)
            {
                readers.ForEach(reader => reader.Fill(block, from));
                yield return block;
            }
        }
        finally
        {
            readers.ForEach(reader => reader.Dispose());
        }
    }

    /// <param name="rows">Which channel of the track goes in which place of a block.</param>
    private sealed class TrackReader(Track track, (int Place, int Channel)[] rows, SampleLog log) : IDisposable
    {
        private readonly IEnumerator<Chunk> _chunks = log.ReadAsync(track.Id, 0, track.Length).ToBlockingEnumerable().GetEnumerator();
        private readonly SampleBlock _decoded = new(rows.Length);
        private Chunk? _chunk;

        public void Fill(SampleBlock block, long from)
        {
            var length = (int)Math.Clamp(track.Length - from, 0, BlockLength);
            foreach (var (place, _) in rows)
            {
                block.Resize(place, length).Fill(float.NaN);
            }

            for (var at = from; at < from + length && ChunkPast(at) is { } chunk && chunk.Position < from + length; at = chunk.End)
            {
                var (start, end) = (Math.Max(at, chunk.Position), Math.Min(chunk.End, from + length));
                for (var i = 0; i < rows.Length; i++)
                {
                    _decoded[i][(int)(start - chunk.Position)..(int)(end - chunk.Position)].CopyTo(block.Resize(rows[i].Place, length)[(int)(start - from)..]);
                }
            }
        }

        public void Dispose() => _chunks.Dispose();

        /// <summary>The first chunk that ends after a position, decoded; null if there is none.</summary>
        private Chunk? ChunkPast(long position)
        {
            while (!(_chunk?.End > position) && _chunks.MoveNext())
            {
                _chunk = _chunks.Current;
                for (var i = 0; i < rows.Length; i++)
                {
                    ChunkCodec.Decode(_chunk, rows[i].Channel, _decoded.Resize(i, _chunk.Count));
                }
            }

            return _chunk?.End > position ? _chunk : null;
        }
    }
}
