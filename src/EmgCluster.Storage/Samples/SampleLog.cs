using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Storage.Samples;

/// <summary>Reads and removes stored samples. They are written with their results, through <see cref="SessionWrite"/>.</summary>
internal sealed class SampleLog(Database database)
{
    private const int FirstPageSize = 4;
    private const int LargestPageSize = 32;

    /// <summary>A replay at full speed stores chunks of half a megabyte, and several readers may each hold two pages.</summary>
    private const int PageBytes = 1 << 20;

    /// <summary>
    /// The chunks that hold any sample from <paramref name="from"/> up to <paramref name="to"/>, in order, a few in memory at a time.
    /// </summary>
    public async IAsyncEnumerable<Chunk> ReadAsync(long track, long from, long to)
    {
        var pageSize = FirstPageSize;
        var position = from;
        var reading = from < to ? PageAsync(track, from, to, pageSize) : null;
        while (reading is not null)
        {
            var page = await reading.ConfigureAwait(false);
            var next = page.Count < pageSize ? to : page[^1].End;
            var largest = page.Aggregate(1, (most, chunk) => Math.Max(most, chunk.Data.Length));
            pageSize = Math.Clamp(PageBytes / largest, 2, LargestPageSize);

            // The database reads the next page while the caller decodes this one.
            reading = next < to ? PageAsync(track, next, to, pageSize) : null;
            foreach (var chunk in page.Where(chunk => chunk.End > position))
            {
                yield return position > from && chunk.Position < position ? ChunkCodec.Join([chunk], position) : chunk;
            }

            position = next;
        }
    }

    /// <summary>Removes a sealed track's samples, a slice to each transaction so that live writes go on.</summary>
    public async Task RemoveAsync(long track)
    {
        // 1 while it is under way, so that no reader takes the rest for the whole; 2 once it is done.
        await database.WriteAsync(new Statement("UPDATE tracks SET samples_removed = 1 WHERE id = $1", track));
        var slice = new Statement(
            "DELETE FROM chunks WHERE track = $1 AND position IN "
            + "(SELECT position FROM chunks WHERE track = $1 ORDER BY position LIMIT 200)",
            track);
        while (await database.WriteAsync(slice) > 0) { }

        await database.WriteAsync(new Statement("UPDATE tracks SET samples_removed = 2 WHERE id = $1", track));
    }

    /// <summary>
    /// Removes the samples of the sessions that closed before <paramref name="time"/>, keeps their results,
    /// and returns the number of tracks.
    /// </summary>
    public async Task<int> RemoveClosedBeforeAsync(DateTimeOffset time, CancellationToken cancellation)
    {
        var tracks = await database.QueryAsync(
            new Statement(
                "SELECT t.id FROM tracks t JOIN sessions s ON s.id = t.session WHERE s.closed_at < $1 AND t.samples_removed < 2",
                time.ToUnixTimeMilliseconds()),
            row => row.GetInt64(0));
        foreach (var track in tracks)
        {
            cancellation.ThrowIfCancellationRequested();
            await RemoveAsync(track);
        }

        return tracks.Count;
    }

    /// <summary>It starts at the chunk that holds its first position, since a closed session's chunks may be merged between pages.</summary>
    private Task<List<Chunk>> PageAsync(long track, long from, long to, int size)
    {
        const string Page = """
            SELECT position, count, data FROM chunks
            WHERE track = $1 AND position < $3
              AND position >= coalesce((SELECT max(position) FROM chunks WHERE track = $1 AND position <= $2), $2)
            ORDER BY position LIMIT $4
            """;
        return database.QueryAsync(
            new Statement(Page, track, from, to, size), row => new Chunk(row.GetInt64(0), row.GetInt32(1), (byte[])row.GetValue(2)));
    }
}
