using System.Runtime.InteropServices;
using EmgCluster.Storage.Databases;

namespace EmgCluster.Storage.Sessions;

/// <summary>
/// Reads the levels that a programme is scored on. A row holds runs, one after another: the channel and the count as int32, the
/// first point's number as int64, and then the points as uint32, all little-endian.
/// </summary>
internal sealed class LevelStore(Database database)
{
    public async Task<List<LevelRun>> OfTrackAsync(long track)
    {
        var query = new Statement("SELECT data FROM levels WHERE track = $1", track);
        var rows = await database.QueryAsync(query, row => (byte[])row.GetValue(0));
        return [.. rows.SelectMany(Decode)];
    }

    public static byte[] Encode(IReadOnlyList<LevelRun> runs)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (var run in runs)
        {
            writer.Write(run.Channel);
            writer.Write(run.Points.Length);
            writer.Write(run.First);
            writer.Write(MemoryMarshal.AsBytes(run.Points.AsSpan()));
        }

        return bytes.ToArray();
    }

    private static IEnumerable<LevelRun> Decode(byte[] data)
    {
        using var reader = new BinaryReader(new MemoryStream(data));
        while (reader.BaseStream.Position < data.Length)
        {
            var channel = reader.ReadInt32();
            var points = new uint[reader.ReadInt32()];
            var first = reader.ReadInt64();
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(points.AsSpan()));
            yield return new LevelRun(channel, first, points);
        }
    }
}
