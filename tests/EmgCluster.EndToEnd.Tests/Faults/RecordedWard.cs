using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using EmgCluster.Contracts;
using EmgCluster.Recordings;
using EmgCluster.Recordings.Simulation;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.EndToEnd.Tests.Faults;

/// <summary>
/// A recording for each bed, and the means to hold a database to them. They last ten minutes, so that they outlast any test on a slow
/// machine; a test has the rest sent at full speed.
/// </summary>
internal sealed class RecordedWard : IAsyncDisposable
{
    public const int Rate = 500, Length = 600 * Rate;

    private static readonly float[] Exercise = EmgSimulator.Generate(new SimulationOptions { RateHz = Rate, Repetitions = 15, HoldSeconds = 1, RestSeconds = 1, MedianFrequencyFall = 0.2 });

    private readonly TempFolder _files = new();
    private readonly Store _store;

    private RecordedWard(int beds, Store store) => (Beds, _store) = ([.. Enumerable.Range(1, beds).Select(bed => $"bed-{bed}")], store);

    public string[] Beds { get; }

    public Database Database => _store.Database;

    public static async Task<RecordedWard> Make(int beds, Store store)
    {
        var ward = new RecordedWard(beds, store);
        foreach (var (index, bed) in ward.Beds.Index())
        {
            await using var file = File.Create(ward.FileOf(bed));
            await EdfWriter.WriteAsync(new MemoryRecording(Rate, EmgSimulator.Unit, ("Biceps left", Looped(2 * index)), ("Biceps right", Looped((2 * index) + 1))), file);
        }

        return ward;
    }

    /// <summary>Starts a gateway process for some of the beds.</summary>
    public GatewayProcess Gateway(Range beds, params IEnumerable<string> brokers) => new(Beds[beds].ToDictionary(bed => bed, FileOf), [.. brokers]);

    /// <summary>Waits until every bed has stored two more seconds.</summary>
    public async Task Flows(string when)
    {
        Dictionary<string, long>? before = null;
        await Wait.Until(
            async () =>
            {
                var now = await StoredLengths();
                before ??= now;
                return now is not null && Beds.All(bed => now.GetValueOrDefault(bed) >= before!.GetValueOrDefault(bed) + (2 * Rate));
            },
            $"every bed's samples are stored {when}");
    }

    /// <summary>Null while the database is away.</summary>
    public async Task<Dictionary<string, long>?> StoredLengths()
    {
        try
        {
            var query = new Statement("SELECT device, MAX(first + length) FROM tracks JOIN track_cursors ON track = id GROUP BY device");
            return (await Database.QueryAsync(query, row => (row.GetString(0), row.GetInt64(1)))).ToDictionary();
        }
        catch (StorageUnavailableException)
        {
            return null;
        }
    }

    /// <summary>Each bed has one session, which holds its file's samples bit for bit and has the report of <c>emg analyze</c>.</summary>
    public async Task AssertNothingLostOrDoubled(ApiClient api)
    {
        using var analyze = await ChildProcess.Emg("analyze", _files.Path, "--json").Finished();
        var offline = JsonNode.Parse(analyze.Output)!["files"]!.AsArray().ToDictionary(file => Path.GetFileNameWithoutExtension((string)file!["file"]!), file => file!["report"]!);
        foreach (var bed in Beds)
        {
            var report = await api.FinalReport(bed);
            await AssertStored(bed, [(string)Assert.Single(await api.SessionsOf(bed))!["id"]!]);
            Assert.All(report["channels"]!.AsArray(), channel => Assert.InRange((int)channel!["contractionCount"]!, 200, 300));
            Assert.Equal(offline[bed]["channels"]!.ToJsonString(), report["channels"]!.ToJsonString());
        }
    }

    /// <summary>These sessions, one after another, hold the bed's file bit for bit.</summary>
    public async Task AssertStored(string bed, IEnumerable<string> sessions)
    {
        List<float>[] stored = [[], []];
        foreach (var session in sessions)
        {
            var track = Assert.Single(await new TrackStore(Database).OfSessionAsync(session));
            await foreach (var chunk in new SampleLog(Database).ReadAsync(track.Id, 0, long.MaxValue))
            {
                Assert.Equal(stored[0].Count, track.Source.First + chunk.Position);
                foreach (var (channel, samples) in stored.Index())
                {
                    CollectionsMarshal.SetCount(samples, samples.Count + chunk.Count);
                    ChunkCodec.Decode(chunk, channel, CollectionsMarshal.AsSpan(samples)[^chunk.Count..]);
                }
            }
        }

        using var file = Recording.Open(FileOf(bed));
        foreach (var (channel, samples) in stored.Index())
        {
            var sent = file.Read([channel]).SelectMany(block => block[0].ToArray()).ToArray();
            Assert.Equal(Length, sent.Length);
            Assert.True(MemoryMarshal.AsBytes(sent.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(samples))), $"The stored samples of {bed} differ from those sent.");
        }
    }

    public ValueTask DisposeAsync()
    {
        _files.Dispose();
        return _store.DisposeAsync();
    }

    /// <summary>The exercise round and round, at a phase and a gain that no other channel has.</summary>
    private static float[] Looped(int channel) => [.. Enumerable.Range(channel * 937, Length).Select(i => Exercise[i % Exercise.Length] * (1 + (channel / 16f)))];

    private string FileOf(string bed) => _files.File($"{bed}.edf");
}
