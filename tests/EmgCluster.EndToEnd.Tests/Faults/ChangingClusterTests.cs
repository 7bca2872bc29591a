using System.Collections.Concurrent;
using EmgCluster.Contracts;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.EndToEnd.Tests.Faults;

[Collection(nameof(Faults))]
public class ChangingClusterTests
{
    [Fact]
    public async Task Subscribers_whose_silo_is_killed_get_each_event_once_and_in_order_from_another()
    {
        await using var cluster = await SiloCluster.Make(2);
        await cluster.Start();
        await using var ward = await RecordedWard.Make(1, cluster.OpenStore());
        using var gateway = ward.Gateway(.., cluster.Brokers);
        var session = await cluster.Silos[0].Api.SessionOf("bed-1", "open");
        var (overHttp, overOrleans) = (new ConcurrentQueue<(long, string)>(), new ConcurrentQueue<(long, string)>());
        var following = Task.WhenAll(FollowOverHttp(cluster.Silos, session, overHttp), FollowOverOrleans(await cluster.Connect(), session, overOrleans));

        // Whichever silo a subscriber has chosen, it loses it.
        foreach (var silo in cluster.Silos)
        {
            await BothHearMore();
            silo.Process.Kill();
            await ward.Flows("after a silo was killed");
            await BothHearMore();
            await (silo == cluster.Silos[0] ? silo.Start() : Task.CompletedTask);
        }

        await gateway.Finish();
        await following.WaitAsync(Wait.Deadline);
        var record = (await new SessionStore(ward.Database).FindAsync(session))!;
        var stored = await new EventStore(ward.Database).ReadAsync(record).Select(news => (news.Sequence, news.Type)).ToListAsync();
        Assert.Equal(((long)stored.Count, SessionEventTypes.Closed), stored[^1]);
        Assert.Equal(stored, overHttp);
        Assert.Equal(stored, overOrleans);

        async Task BothHearMore()
        {
            var last = (await new SessionStore(ward.Database).FindAsync(session))!.LastEvent;
            await Wait.Until(() => following.IsFaulted || Math.Min(overHttp.Count, overOrleans.Count) > last, "both subscribers hear of a new event");
            await (following.IsFaulted ? following : Task.CompletedTask);
        }
    }

    [Fact]
    public async Task Silos_join_and_leave_under_load_and_each_devices_grains_end_up_together()
    {
        using var mosquitto = await MosquittoServer.StartAsync();
        await using var cluster = await SiloCluster.Make(3, "--broker", mosquitto.Url);
        await cluster.Silos[0].Start();
        await using var ward = await RecordedWard.Make(8, cluster.OpenStore());
        using var direct = ward.Gateway(..4, cluster.Brokers);
        using var bridged = ward.Gateway(4.., mosquitto.Url);
        await ward.Flows("on one silo");

        await Task.WhenAll(cluster.Silos[1].Start(), cluster.Silos[2].Start());
        await ward.Flows("after two silos joined");
        Assert.Equal(0, (await cluster.Silos[0].Stop()).ExitCode);
        await ward.Flows("after the first silo left");

        var management = (await cluster.Connect()).GetGrain<IManagementGrain>(0);
        var tracks = await ward.Database.QueryAsync(
            new Statement("SELECT device, session, id FROM tracks"),
            row => new[] { $"emg.device/{row[0]}", $"emg.session/{row[1]}", $"emg.channel/{row[2]}/0", $"emg.channel/{row[2]}/1" });
        await Wait.Until(
            async () =>
            {
                var places = (await management.GetDetailedGrainStatistics()).ToLookup(grain => grain.GrainId.ToString(), grain => grain.SiloAddress);
                return tracks.TrueForAll(grains => grains.All(places.Contains) && grains.SelectMany(grain => places[grain]).Distinct().Count() == 1);
            },
            "each device, its channels and its session are on one silo");

        await Task.WhenAll(direct.Finish(), bridged.Finish());
        await ward.AssertNothingLostOrDoubled(cluster.Silos[2].Api);
    }

    private static async Task FollowOverOrleans(IClusterClient client, string session, ConcurrentQueue<(long, string)> heard)
    {
        await foreach (var news in client.ReadSessionEvents(session))
        {
            heard.Enqueue((news.Sequence, news.Type));
        }
    }

    /// <summary>Does as a browser behind a load balancer does.</summary>
    private static async Task FollowOverHttp(ServerProcess[] silos, string session, ConcurrentQueue<(long Sequence, string Type)> heard)
    {
        for (var turn = 0; heard.LastOrDefault().Type != SessionEventTypes.Closed; turn++)
        {
            try
            {
                using var events = await silos[turn % silos.Length].Api.Follow($"/api/sessions/{session}/events", heard.IsEmpty ? null : heard.Last().Sequence);
                while (await events.Next() is { } news)
                {
                    heard.Enqueue((news.Id!.Value, news.Type));
                }
            }
            catch (Exception failure) when (failure is HttpRequestException or IOException)
            {
                await Task.Delay(100);
            }
        }
    }
}
