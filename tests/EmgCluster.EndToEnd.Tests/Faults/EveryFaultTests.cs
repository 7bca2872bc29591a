namespace EmgCluster.EndToEnd.Tests.Faults;

public class EveryFaultTests(ITestOutputHelper output)
{
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(20);

    /// <summary>Half of the beds use the silos' own brokers, and half a Mosquitto to which every silo is bridged.</summary>
    [Fact]
    public async Task Sixteen_beds_lose_nothing_while_each_part_of_a_cluster_fails_in_turn()
    {
        using var mosquitto = await MosquittoServer.StartAsync();
        await using var cluster = await SiloCluster.Make(3, "--broker", mosquitto.Url);
        var silos = cluster.Silos;
        await cluster.Start();
        await using var ward = await RecordedWard.Make(16, cluster.OpenStore());
        using var direct = ward.Gateway(..8, cluster.Brokers);
        using var bridged = ward.Gateway(8.., mosquitto.Url);
        await Flows("at first");

        silos[0].Process.Kill();
        await Flows("after kill -9 of a silo");
        await silos[0].Start();

        silos[1].Process.Signal("STOP");
        await Task.WhenAll(Task.Delay(Outage), Flows("while a silo is frozen"));
        silos[1].Process.Signal("CONT");
        await Wait.Until(async () => silos[1].Process.Error.Contains("joins again", StringComparison.Ordinal) && await silos[1].IsHealthy(), "the frozen silo has joined again");
        await Flows("after the frozen silo is back");

        Array.ForEach(silos, silo => silo.Process.Kill());
        await cluster.Start();
        await Flows("after all silos were killed");

        direct.Restart();
        await Flows("after a gateway was killed");

        await mosquitto.RestartAsync();
        await Flows("after the broker was killed");

        await cluster.Postgres.CrashAsync();
        await Task.WhenAll(Task.Delay(Outage), Wait.Until(async () => !await silos[2].IsHealthy(), "a silo reports the outage"));
        await cluster.Postgres.RestartAsync();
        await Flows("after PostgreSQL is back");
        await Task.WhenAll(silos.Select(silo => Wait.Until(silo.IsHealthy, "every silo is healthy again")));

        await Task.WhenAll(direct.Finish(), bridged.Finish());
        await ward.AssertNothingLostOrDoubled(silos[1].Api);

        async Task Flows(string when)
        {
            await ward.Flows(when);
            output.WriteLine($"{DateTime.UtcNow:HH:mm:ss} Samples are stored {when}.");
        }
    }
}
