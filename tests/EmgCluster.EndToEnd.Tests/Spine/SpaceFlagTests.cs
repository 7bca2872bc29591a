using System.Text.Json.Nodes;

namespace EmgCluster.EndToEnd.Tests.Spine;

public sealed class SpaceFlagTests
{
    [Fact]
    public async Task Room_is_counted_to_the_capacity_and_only_a_session_of_nobodys_loses_its_samples()
    {
        using var server = await new ServerProcess("--keep-unassigned", "0", "--database-capacity", "0.25").Start();
        await server.Api.Post("/api/people", new { code = "P1", ward = "default" });
        string[] devices = ["worn"];
        var started = (string)(await server.Api.Post("/api/sessions", new { ward = "default", person = "P1", devices }))["id"]!;
        await Simulate(server, "worn");
        await server.Api.Post($"/api/sessions/{started}/end");
        await Simulate(server, "idle");
        var nobodys = await server.Api.SessionOf("idle", "closed");

        await Wait.Until(async () => (await Signal(server, nobodys)).Status != 200, "the samples of nobody's are removed");

        Assert.Contains("removed", (string?)(await Signal(server, nobodys)).Json["detail"], StringComparison.Ordinal);
        Assert.Equal(200, (await Signal(server, started)).Status);
        var storage = await server.Api.Get("/api/storage");
        Assert.Equal(250_000_000, (long)storage["usedBytes"]! + (long)storage["freeBytes"]!);
        Assert.Equal(0, (double)storage["keepUnassignedDays"]!);
        Assert.Null(storage["keepSamplesDays"]);
    }

    [Theory]
    [InlineData("--keep-unassigned", "-1", "must be from 0 to 36500")]
    [InlineData("--keep-unassigned", "0,5", "a point for decimals")]
    [InlineData("--database-capacity", "0", "must be from 0.001 to 1000000")]
    [InlineData("--database-capacity", "500GB", "a number with no unit")]
    public async Task A_bad_value_is_explained_and_makes_no_database(string flag, string value, string cure)
    {
        using var data = new TempFolder();

        using var run = await ChildProcess.Emg("serve", "--data", data.Path, flag, value).Finished();

        Assert.Equal(2, run.ExitCode);
        Assert.StartsWith(flag, run.Error, StringComparison.Ordinal);
        Assert.Contains(cure, run.Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(data.Path));
    }

    private static async Task Simulate(ServerProcess server, string device)
    {
        using var run = await ChildProcess
            .Emg("gateway", "simulate", "--broker", server.Broker, "--device", device, "--seconds", "2", "--speed", "max")
            .Finished();
        Assert.True(run.ExitCode == 0, run.Error);
    }

    private static Task<(int Status, JsonNode Json)> Signal(ServerProcess server, string session) =>
        server.Api.Try(HttpMethod.Get, $"/api/sessions/{session}/signal?channel=0");
}
