using System.Data.Common;
using EmgCluster.Analysis;
using EmgCluster.Storage.Databases;

namespace EmgCluster.Storage.Sessions;

internal sealed class TrackStore(Database database)
{
    /// <summary>In the order of their numbers.</summary>
    public Task<List<Track>> OfSessionAsync(string session) => QueryAsync("t.session = $1", session);

    /// <summary>The last part of a stream; null if the stream is new.</summary>
    public async Task<Track?> LastOfStreamAsync(string device, string stream)
    {
        const string IsLast = "t.id = (SELECT id FROM tracks WHERE device = $1 AND stream = $2 ORDER BY part DESC LIMIT 1)";
        return (await QueryAsync(IsLast, device, stream)).SingleOrDefault();
    }

    /// <summary>The last part of a stream that starts at or before this sample; null if there is none.</summary>
    public async Task<Track?> HoldingAsync(string device, string stream, StreamIndex index)
    {
        const string Holds = "t.id = (SELECT id FROM tracks WHERE device = $1 AND stream = $2 AND first <= $3 ORDER BY part DESC LIMIT 1)";
        return (await QueryAsync(Holds, device, stream, index.Value)).SingleOrDefault();
    }

    /// <summary>Null if the device has sent nothing.</summary>
    public async Task<Track?> LastOfDeviceAsync(string device) =>
        (await QueryAsync("t.id = (SELECT max(id) FROM tracks WHERE device = $1)", device)).SingleOrDefault();

    /// <summary>The device's tracks that still take samples.</summary>
    public Task<List<Track>> OpenOfDeviceAsync(string device) => QueryAsync("t.device = $1 AND c.state = 'Open'", device);

    /// <summary>Records that a stream has ended exactly where its sealed last track does.</summary>
    public Task MarkEndedAsync(long track) =>
        database.WriteAsync(new Statement("UPDATE track_cursors SET state = 'Ended' WHERE track = $1 AND state <> 'Open'", track));

    // One query, so that a track's cursor and its settings are of the same moment.
    private async Task<List<Track>> QueryAsync(string condition, params object?[] arguments)
    {
        var sql = $"""
            SELECT t.id, t.session, t.number, t.device, t.stream, t.part, t.first, t.started_at, t.format, t.samples_removed,
                c.length, c.state, c.token, s.position, s.settings, t.engine, t.defaults, t.until, c.timing
            FROM tracks t JOIN track_cursors c ON c.track = t.id JOIN track_settings s ON s.track = t.id
            WHERE {condition} ORDER BY t.number, t.id, s.number
            """;
        var rows = await database.QueryAsync(new Statement(sql, arguments), Read);
        return
        [
            .. rows.GroupBy(row => row.Id)
                .Select(track => track.First() with { Settings = track.SelectMany(row => row.Settings).ToArray() }),
        ];
    }

    private static Track Read(DbDataReader row)
    {
        var source = new TrackSource(
            row.GetString(3),
            row.GetString(4),
            row.GetInt32(5),
            row.GetInt64(6),
            row.Time(7),
            StoredJson.Read<TrackFormat>(row.GetString(8)))
        {
            Until = row.TimeOrNull(17),
        };
        var timing = row.TextOrNull(18) is { } json ? StoredJson.Read<TrackTiming>(json) : null;
        var cursor = new TrackCursor(row.GetInt64(10), Enum.Parse<TrackState>(row.GetString(11)), row.GetInt64(12), timing);
        var settings = new SettingsChange(row.GetInt64(13), StoredJson.Read<AnalysisSettings>(row.GetString(14)));
        return new Track(row.GetInt64(0), row.GetString(1), row.GetInt32(2), source, cursor, [settings])
        {
            SamplesRemoved = row.GetInt32(9) != 0,
            Engine = new EngineStamp(row.GetInt32(15), row.TextOrNull(16)),
        };
    }
}
