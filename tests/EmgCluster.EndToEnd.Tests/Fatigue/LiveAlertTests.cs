using System.Text.Json.Nodes;

namespace EmgCluster.EndToEnd.Tests.Fatigue;

public sealed class LiveAlertTests
{
    [Fact]
    public async Task Replay_raises_the_alert_on_the_stream_while_it_plays_and_where_analyze_does()
    {
        var file = SharedData.PathOf("fatigue/plux_repeated.csv");
        using var analysis = await ChildProcess.Emg("analyze", file, "--json").Finished();
        var offline = Assert.Single(JsonNode.Parse(analysis.Output)!["channels"]![0]!["fatigue"]!["alerts"]!.AsArray())!;
        using var server = new ServerProcess();
        await server.Start();

        using var replay = ChildProcess.Emg("gateway", "replay", file, "--broker", server.Broker, "--device", "lifter", "--speed", "6");
        using var events = await server.Api.Follow($"/api/sessions/{await server.Api.SessionOf("lifter", "open")}/events");
        var live = (await events.Next(sent => sent.Type == "fatigueAlert")).Data;

        Assert.False(replay.HasExited);
        Assert.Equal(
            ((int)offline["repetition"]!, (double)offline["seconds"]!, (string?)offline["message"]),
            ((int)live["detail"]!["repetition"]!, (double)live["startSeconds"]!, (string?)live["message"]));
    }
}
