using EmgCluster.Server.Hosting;
using EmgCluster.Storage.Databases;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace EmgCluster.Server.Tests.Hosting;

public sealed class GrainStorageTests(SharedServer shared)
{
    [Fact]
    public async Task Orleans_gets_a_conflict_for_a_write_over_a_row_that_another_deleted_and_none_after_its_own_deletion()
    {
        var storage = (await shared.Get()).Server.Services.GetRequiredKeyedService<IGrainStorage>("PubSubStore");
        var grain = GrainId.Create("test", TestServer.NewId());
        GrainState<List<int>> owner = new([1]), stale = new([]), reader = new([]);
        await storage.WriteStateAsync("state", grain, owner);
        await storage.ReadStateAsync("state", grain, stale);

        await storage.ClearStateAsync("state", grain, owner);

        await Assert.ThrowsAsync<InconsistentStateException>(() => storage.WriteStateAsync("state", grain, stale));
        await storage.ReadStateAsync("state", grain, reader);
        Assert.False(reader.RecordExists);
        owner.State = [2];
        await storage.WriteStateAsync("state", grain, owner);
        await storage.ReadStateAsync("state", grain, reader);
        Assert.Equal([2], reader.State);
    }

    [Fact]
    public async Task A_checkpoint_that_the_driver_fails_on_is_an_outage_to_whoever_asked()
    {
        var gate = (await shared.Get()).Service<EmgCluster.Grains.Channels.CheckpointGate>();

        var failure = await Assert.ThrowsAnyAsync<Exception>(() => gate.Run(() => throw new Npgsql.NpgsqlException("The link is cut.")));

        Assert.True(EmgCluster.Server.Api.Problems.IsOutage(failure));
        Assert.Contains("The link is cut.", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_sessions_subscription_row_goes_once_it_has_closed()
    {
        var server = await shared.Get();
        var rows = server.Service<SubscriptionRows>();
        using var sweeper = ActivatorUtilities.CreateInstance<SubscriptionSweeper>(server.Server.Services);
        var signal = TestSignal.Exercise(2);
        using var device = await server.Connect();
        await device.Play(signal, to: 1000);
        var session = await server.Api.SessionOf(device.Id, "open");
        await Wait.Until(async () => (await rows.SessionsAsync()).Contains(session), "the session's stream has a row");

        await sweeper.Sweep();
        await sweeper.Sweep();
        Assert.Contains(session, await rows.SessionsAsync());

        await device.Play(signal, from: 1000);
        await server.Api.SessionOf(device.Id, "closed");
        await sweeper.Sweep();
        await sweeper.Sweep();
        Assert.DoesNotContain(session, await rows.SessionsAsync());
    }
}
