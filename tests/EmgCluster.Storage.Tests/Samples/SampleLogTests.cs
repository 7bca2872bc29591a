using EmgCluster.Storage.Sessions;

namespace EmgCluster.Storage.Tests.Samples;

public class SampleLogTests(Engines engines)
{
    [Theory, MemberData(nameof(Engines.Both), MemberType = typeof(Engines))]
    public async Task Chunks_read_back_whole_and_in_order_over_many_pages(Engine engine)
    {
        await using var store = await engines.New(engine);
        var (_, track) = await store.Start();
        var chunks = Enumerable.Range(0, 96).Select(i => TestStore.Ramp((1L << 33) + (i * 5000), 5000)).ToArray();
        await store.Append(track, chunks);

        var read = await store.Log.ReadAsync(track.Id, 0, long.MaxValue).ToArrayAsync();

        Assert.Equal(chunks.Select(chunk => (chunk.Position, chunk.Count)), read.Select(chunk => (chunk.Position, chunk.Count)));
        Assert.All(chunks.Zip(read), pair => Assert.True(pair.First.Data.SequenceEqual(pair.Second.Data)));
    }

    [Theory, MemberData(nameof(Engines.Both), MemberType = typeof(Engines))]
    public async Task A_range_gives_the_chunks_that_touch_it_and_none_for_a_gap(Engine engine)
    {
        await using var store = await engines.New(engine);
        var ((_, track), (_, other)) = (await store.Start(), await store.Start("bed-2"));
        await store.Append(track, TestStore.Ramp(10, 10), TestStore.Ramp(20, 10), TestStore.Ramp(50, 10));
        await store.Append(other, TestStore.Ramp(0, 100));

        Assert.Equal(new long[] { 10, 20 }, await store.Positions(track, 19, 21));
        Assert.Equal(new long[] { 20 }, await store.Positions(track, 20, 50));
        Assert.Empty(await store.Positions(track, 30, 50));
        Assert.Empty(await store.Positions(track, 0, 10));
        Assert.Empty(await store.Positions(track, 60, 70));
    }

    [Theory, MemberData(nameof(Engines.Both), MemberType = typeof(Engines))]
    public async Task Retention_takes_only_the_samples_of_sessions_that_closed_long_enough_ago(Engine engine)
    {
        await using var store = await engines.New(engine);
        var (old, recent, open) = (await store.Start("old"), await store.Start("recent"), await store.Start("open"));
        await store.Append(old.Track, [.. Enumerable.Range(0, 450).Select(i => TestStore.Ramp(i, 1))]);
        await store.Append(recent.Track, TestStore.Ramp(0, 10));
        await store.Append(open.Track, TestStore.Ramp(0, 10));
        await store.Close(old.Session, TestStore.Noon.AddDays(1));
        await store.Close(recent.Session, TestStore.Noon.AddDays(3));

        Assert.Equal(1, await store.Log.RemoveClosedBeforeAsync(TestStore.Noon.AddDays(2), default));

        Assert.Empty(await store.Positions(old.Track));
        Assert.Single(await store.Positions(recent.Track));
        Assert.Single(await store.Positions(open.Track));
        Assert.True(await store.Tracks.OfSessionAsync(old.Session.Id) is [{ SamplesRemoved: true, Length: 450 }]);
        Assert.Single(await new EventStore(store.Database).PageAsync(old.Session.Id, 0));
        Assert.Equal(0, await store.Log.RemoveClosedBeforeAsync(TestStore.Noon.AddDays(2), default));
    }

    [Theory, MemberData(nameof(Engines.Both), MemberType = typeof(Engines))]
    public async Task A_removal_that_was_cut_short_is_finished_later(Engine engine)
    {
        await using var store = await engines.New(engine);
        var (session, track) = await store.Start();
        await store.Append(track, TestStore.Ramp(0, 10));
        await store.Close(session, TestStore.Noon);
        await store.Database.WriteAsync(new Statement("UPDATE tracks SET samples_removed = 1"));

        await store.Log.RemoveClosedBeforeAsync(TestStore.Noon.AddDays(1), default);

        Assert.Empty(await store.Positions(track));
    }
}
