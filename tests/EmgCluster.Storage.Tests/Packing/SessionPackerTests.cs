using System.Text;
using EmgCluster.Contracts;
using EmgCluster.Storage.Packing;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Storage.Tests.Packing;

public class SessionPackerTests(Engines engines)
{
    private const int ChunkLength = 400;
    private const int Chunks = 150;
    private const int MissingChunk = 120;

    [Theory, MemberData(nameof(Engines.Both), MemberType = typeof(Engines))]
    public async Task Every_page_of_events_is_the_same_after_two_silos_have_packed_them_and_later_ones_follow(Engine engine)
    {
        await using var store = await engines.New(engine);
        var (session, _) = await store.Start();
        var (open, _) = await store.Start("bed-2", minute: 1);
        var events = new EventStore(store.Database);
        (long After, int Limit, string? Type)[] asks =
            [(0, 1000, null), (0, 1, null), (990, 20, null), (1000, 1000, null), (2399, 5, null), (2400, 5, null), (0, 9999, "note"), (1500, 2, "note")];
        await Add(store, Enumerable.Range(2, 2399).Select(sequence => Event(session.Id, sequence)));
        await store.Close(session, TestStore.Noon);
        var before = await Task.WhenAll(asks.Select(ask => events.PageAsync(session.Id, ask.After, ask.Limit, ask.Type)));

        await Task.WhenAll(new[] { store.Database, store.Open() }.Select(database => new SessionPacker(database).PackNextAsync(default)));

        Assert.Equal(before, await Task.WhenAll(asks.Select(ask => events.PageAsync(session.Id, ask.After, ask.Limit, ask.Type))));
        Assert.Empty(await events.UnpackedAsync(session.Id, 0, 10));
        Assert.Single(await events.UnpackedAsync(open.Id, 0, 10));
        Assert.False(await new SessionPacker(store.Database).PackNextAsync(default));
        await Add(store, [Event(session.Id, 2401)]);
        Assert.Equal([Event(session.Id, 2400), Event(session.Id, 2401)], await events.PageAsync(session.Id, 2399));
    }

    [Theory, MemberData(nameof(Engines.Both), MemberType = typeof(Engines))]
    public async Task Small_chunks_are_merged_up_to_each_gap_and_a_reader_that_is_under_way_gets_each_sample_once(Engine engine)
    {
        await using var store = await engines.New(engine);
        var track = await Record(store);
        var samples = new List<float>();

        await foreach (var chunk in store.Log.ReadAsync(track.Id, 0, track.Length))
        {
            await new SessionPacker(store.Database).PackNextAsync(default);
            var row = new float[chunk.Count];
            ChunkCodec.Decode(chunk, 0, row);
            Assert.Equal(chunk.Position, (long)row[0]);
            samples.AddRange(row);
        }

        Assert.Equal(Enumerable.Range(0, Chunks * ChunkLength).Where(i => i / ChunkLength != MissingChunk).Select(i => (float)i), samples);
        var positions = await store.Positions(track);
        Assert.Equal([0, 81 * ChunkLength, (MissingChunk + 1) * ChunkLength], positions);
    }

    [Theory, MemberData(nameof(Engines.Both), MemberType = typeof(Engines))]
    public async Task Samples_that_are_removed_meanwhile_do_not_come_back(Engine engine)
    {
        await using var store = await engines.New(engine);
        var track = await Record(store);

        await Task.WhenAll(new SessionPacker(store.Database).PackNextAsync(default), new SampleLog(store.Open()).RemoveAsync(track.Id));

        Assert.Empty(await store.Positions(track));
    }

    [Fact]
    public void Packed_bytes_come_back_and_damage_is_named()
    {
        var text = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("頭 {\"a\": 1}", 100_000)));
        var packed = Packed.Of(text);

        Assert.Equal(text, Packed.Bytes(packed));
        Assert.Empty(Packed.Bytes(Packed.Of([])));
        Assert.All([packed[..^2], [2, .. packed[1..]], []], bytes => Assert.Throws<StorageException>(() => Packed.Bytes(bytes)));
    }

    private static SessionEvent Event(string session, int sequence) => sequence % 7 == 0
        ? new() { SessionId = session, Sequence = sequence, Type = "note", At = TestStore.Noon, Message = $"頭 {sequence}" }
        : new()
        {
            SessionId = session,
            Sequence = sequence,
            Type = "contraction",
            At = TestStore.Noon.AddMilliseconds(sequence),
            Device = "bed-1",
            Track = 1,
            Channel = "",
            StartSeconds = sequence / 3.0,
            EndSeconds = sequence / 2.9,
            Detail = "{}",
        };

    private static Task Add(TestStore store, IEnumerable<SessionEvent> events)
    {
        var write = new SessionWrite();
        events.ToList().ForEach(write.Add);
        return store.Sessions.SaveAsync(write);
    }

    private static async Task<Track> Record(TestStore store)
    {
        var (session, track) = await store.Start();
        track = await store.Append(
            track,
            [.. Enumerable.Range(0, Chunks).Where(i => i != MissingChunk).Select(i => TestStore.Ramp(i * ChunkLength, ChunkLength))]);
        await store.Close(session, TestStore.Noon);
        return track;
    }
}
