using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Storage.Packing;

/// <summary>
/// Stores closed sessions in less space. An open one is written in many small rows, which fill pages badly and repeat their names.
/// Each step is one transaction that changes nothing a reader sees, and fails if another silo, an erasure or retention got there first.
/// </summary>
internal sealed class SessionPacker(Database database)
{
    /// <summary>Chunks from this size on waste little of their pages, and are not worth writing again.</summary>
    private const int SmallChunkBytes = 8 << 10;

    /// <summary>A track this short takes only moments to write again, whatever the size of its chunks.</summary>
    private const int ShortTrackBytes = 2 << 20;

    /// <summary>Of one channel: few enough that a zoom into a few seconds decodes little that it does not show.</summary>
    private const int MostMergedSamples = 1 << 15;
    private const int MostMergedBytes = 128 << 10;

    private readonly EventStore _events = new(database);
    private readonly SampleLog _log = new(database);

    /// <summary>Packs the session that has waited longest. False if none is waiting.</summary>
    public async Task<bool> PackNextAsync(CancellationToken cancellation)
    {
        var waiting = await database.QueryAsync(
            new Statement("SELECT id FROM sessions WHERE closed_at IS NOT NULL AND packed = 0 ORDER BY closed_at LIMIT 1"),
            row => row.GetString(0));
        if (waiting is not [var session])
        {
            return false;
        }

        try
        {
            await PackEvents(session, cancellation);
            foreach (var track in await new TrackStore(database).OfSessionAsync(session))
            {
                await MergeChunks(track, cancellation);
            }
        }
        catch (WriteConflictException)
        {
            // Someone else is at work on the session, and leaves it packed or gone.
        }
        catch (StorageException)
        {
            // A session with a damaged chunk stays as it is, and must not hold up those behind it.
            await MarkPacked(session);
            throw;
        }

        await MarkPacked(session);
        await database.ReleaseSpaceAsync();
        return true;
    }

    private Task<int> MarkPacked(string session) =>
        database.WriteAsync(new Statement("UPDATE sessions SET packed = 1 WHERE id = $1", session));

    private async Task PackEvents(string session, CancellationToken cancellation)
    {
        while (await _events.UnpackedAsync(session, after: 0, EventStore.LargestPage) is [var first, .., var last] events)
        {
            cancellation.ThrowIfCancellationRequested();
            await database.WriteAsync(
                new Statement("DELETE FROM events WHERE session = $1 AND sequence <= $2", session, last.Sequence) { MustChange = true },
                new Statement(
                    "INSERT INTO event_packs VALUES ($1, $2, $3, $4)", session, first.Sequence, last.Sequence, EventPack.Encode(events)));
        }
    }

    private async Task MergeChunks(Track track, CancellationToken cancellation)
    {
        // The long tracks of a busy ward have large chunks already, and this spares reading them.
        var worthIt = await database.QueryAsync(
            new Statement("SELECT count(*), coalesce(sum(length(data)), 0) FROM chunks WHERE track = $1", track.Id),
            row => row.GetInt64(1) < Math.Max(ShortTrackBytes, row.GetInt64(0) * SmallChunkBytes));
        if (worthIt is not [true])
        {
            return;
        }

        var encoder = new ChunkEncoder(track.Format.Channels.Count);
        var run = new List<Chunk>();
        var bytes = 0;
        await foreach (var chunk in _log.ReadAsync(track.Id, 0, track.Length))
        {
            cancellation.ThrowIfCancellationRequested();
            bytes += chunk.Data.Length;
            if (run.Count > 0
                && (chunk.Position != run[^1].End || chunk.End - run[0].Position > MostMergedSamples || bytes > MostMergedBytes))
            {
                await Merge(track, run, encoder);
                run.Clear();
                bytes = chunk.Data.Length;
            }

            run.Add(chunk);
        }

        await Merge(track, run, encoder);
    }

    private async Task Merge(Track track, List<Chunk> run, ChunkEncoder encoder)
    {
        if (run.Count < 2)
        {
            return;
        }

        var merged = ChunkCodec.Join(run, run[0].Position, encoder);

        // One scale may not fit what several did.
        if (merged.Data.Length <= run.Sum(chunk => chunk.Data.Length))
        {
            await database.WriteAsync([
                new Statement("UPDATE tracks SET samples_removed = 0 WHERE id = $1 AND samples_removed = 0", track.Id)
                {
                    MustChange = true,
                },
                .. run.Select(chunk => new Statement(
                    "DELETE FROM chunks WHERE track = $1 AND position = $2 AND count = $3",
                    track.Id,
                    chunk.Position,
                    chunk.Count) { MustChange = true }),
                new Statement("INSERT INTO chunks VALUES ($1, $2, $3, $4)", track.Id, merged.Position, merged.Count, merged.Data),
            ]);
        }
    }
}
