using EmgCluster.Recordings;
using EmgCluster.Sessions.Views;
using EmgCluster.Storage.Samples;

namespace EmgCluster.Server.Review;

/// <summary>A session's stored samples as a recording. Reading it blocks on the database.</summary>
internal sealed class SessionRecording : Recording
{
    private const int BlockLength = 4096;

    private readonly SampleLog _log;

    private SessionRecording(Session session, List<SignalRow> rows, SampleLog log, IEnumerable<SessionMarker> markers)
    {
        if (WhyNot(session.Tracks) is { } reason)
        {
            throw new RefusalException(Refusal.Conflict, reason);
        }

        _log = log;
        Rows = rows;
        StartedAt = session.Clock.ZeroAt.UtcDateTime;
        Annotations = [.. markers.Select(marker => new Annotation(marker.Seconds, marker.DurationSeconds, marker.Label))];
        Channels = rows.ConvertAll(row => new ChannelInfo(
            row.Name,
            row.Series.Unit,
            row.Series.Rate,
            row.Length,
            KindOf(row.Parts[0].Channel)));

        ChannelKind KindOf(ReportedChannel channel) =>
            !session.Record.Plan.Analyses(channel.Track) ? ChannelKind.Timing
            : session.Record.Plan.Settings.InputIsEnvelope || channel.Track.Format.IsEnvelope(channel.OwnName) ? ChannelKind.Envelope
            : ChannelKind.Emg;
    }

    public override string Name => "The session";

    public override string Format => "session";

    /// <summary>One for each of its channels.</summary>
    public IReadOnlyList<SignalRow> Rows { get; }

    public override IReadOnlyList<ChannelInfo> Channels { get; }

    public override IReadOnlyList<Annotation> Annotations { get; }

    public override DateTime? StartedAt { get; }

    /// <summary>A channel for each muscle, on the session's clock, with the markers.</summary>
    /// <exception cref="RefusalException">The session has no samples, or no longer has them.</exception>
    public static SessionRecording Aligned(Session session, SampleLog log, IEnumerable<SessionMarker> markers) =>
        new(session, SignalRow.Aligned(session.Record.Plan, ChannelsOf(session), session.Clock), log, markers);

    /// <summary>The channels of the session's report, each from its own first sample.</summary>
    /// <exception cref="RefusalException">The session has no samples, or no longer has them.</exception>
    public static SessionRecording ByTrack(Session session, SampleLog log, IEnumerable<SessionMarker> markers) =>
        new(session, SignalRow.Apart(session.Record.Plan, ChannelsOf(session)), log, markers);

    /// <summary>Why these tracks give no recording; null if they do.</summary>
    public static string? WhyNot(IReadOnlyList<Track> tracks) =>
        tracks.Any(track => track.SamplesRemoved)
            ? "The session's raw samples were past their time, and have been removed. Its results are still here."
        : tracks.All(track => track.Length == 0) ? "The session has no samples."
        : null;

    public override IEnumerable<SampleBlock> Read(IReadOnlyList<int> channels)
    {
        var block = new SampleBlock(channels.Count);
        var wanted =
            from row in channels.Index()
            from part in Rows[row.Item].Parts
            group (Place: row.Index, part.Channel) by (part.Channel.Track.Id, part.Start);
        var readers = wanted
            .Select(track => new TrackReader(
                track.First().Channel.Track,
                track.Key.Start,
                [.. track.Select(each => (each.Place, each.Channel.Index))],
                _log))
            .ToList();
        try
        {
            var longest = channels.Select(channel => Channels[channel].SampleCount).DefaultIfEmpty().Max();
            for (var from = 0L; from < longest; from += BlockLength)
            {
                for (var place = 0; place < channels.Count; place++)
                {
                    block.Resize(place, (int)Math.Clamp(Channels[channels[place]].SampleCount - from, 0, BlockLength)).Fill(float.NaN);
                }

                readers.ForEach(reader => reader.Fill(block, from));
                yield return block;
            }
        }
        finally
        {
            readers.ForEach(reader => reader.Dispose());
        }
    }

    /// <summary>Those of the report, and then an upload's activated channels.</summary>
    private static IEnumerable<ReportedChannel> ChannelsOf(Session session) =>
        ReportedChannel.Of(session).Concat(ReportedChannel.Of(session.Tracks.Where(track => !session.Record.Plan.Analyses(track))));

    /// <param name="offset">Where the track's first sample lies in the recording.</param>
    /// <param name="rows">Which channel of the track goes in which place of a block.</param>
    private sealed class TrackReader(Track track, long offset, (int Place, int Channel)[] rows, SampleLog log) : IDisposable
    {
        private readonly IEnumerator<Chunk> _chunks = log.ReadAsync(track.Id, 0, track.Length).ToBlockingEnumerable().GetEnumerator();
        private readonly SampleBlock _decoded = new(rows.Length);
        private Chunk? _chunk;

        public void Fill(SampleBlock block, long blockStart)
        {
            var from = blockStart - offset;
            var to = Math.Min(track.Length, from + BlockLength);
            for (var at = Math.Max(0, from); at < to && ChunkPast(at) is { } chunk && chunk.Position < to; at = chunk.End)
            {
                var start = Math.Max(at, chunk.Position);
                var count = (int)(Math.Min(chunk.End, to) - start);
                for (var i = 0; i < rows.Length; i++)
                {
                    var row = block.Resize(rows[i].Place, block[rows[i].Place].Length);
                    _decoded[i].Slice((int)(start - chunk.Position), count).CopyTo(row[(int)(start - from)..]);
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
