using System.Net;

namespace EmgCluster.Server.Tests.Sessions;

public class SessionRouteTests(SharedServer shared)
{
    private static readonly TestSignal Signal = TestSignal.Exercise();

    [Fact]
    public async Task Sessions_are_listed_newest_first_a_page_at_a_time()
    {
        var server = await shared.Get();
        using var device = await server.Connect();
        var ids = new List<string>();
        foreach (var stream in new[] { "a", "b", "c" })
        {
            await device.Play(Signal with { Stream = stream });
            ids.Insert(0, await server.Api.SessionOf(device.Id, "closed"));
        }

        var first = await server.Api.Get($"/api/sessions?device={device.Id}&limit=2");
        var second = await server.Api.Get($"/api/sessions?device={device.Id}&limit=2&cursor={first["next"]}");

        Assert.Equal(ids, first["items"]!.AsArray().Concat(second["items"]!.AsArray()).Select(item => (string)item!["id"]!));
        Assert.Null(second["next"]);
    }

    [Fact]
    public async Task Events_come_live_resume_with_no_hole_and_end_with_the_session()
    {
        var server = await shared.Get();
        using var device = await server.Connect();
        await device.Play(Signal, to: 1000);
        var path = $"/api/sessions/{await server.Api.SessionOf(device.Id, "open")}/events";
        using var early = await server.Api.Follow(path);
        await device.Play(Signal, from: 1000, to: 6000);
        var seen = (await early.Next(news => news.Type == "contraction")).Id!.Value;

        using var resumed = await server.Api.Follow(path, seen);
        await device.Play(Signal, from: 6000);
        var rest = await resumed.Rest();

        Assert.Equal(Enumerable.Range((int)seen + 1, rest.Count), rest.Select(news => (int)news.Id!));
        Assert.Equal(7, rest.Count(news => news.Type == "contraction"));
        Assert.Equal("closed", rest[^1].Type);
        Assert.Equal(HttpStatusCode.NoContent, (await server.Api.Http.GetAsync($"{path}?after={rest[^1].Id}")).StatusCode);
    }

    [Fact]
    public async Task Live_route_gives_a_snapshot_then_ticks_totals_and_the_watched_signal()
    {
        var server = await shared.Get();
        using var device = await server.Connect();
        await device.Play(Signal, to: 1000);
        var id = await server.Api.SessionOf(device.Id, "open");
        using var live = await server.Api.Follow($"/api/live?signal={id}");

        Assert.Contains((await live.Next())!.Data["sessions"]!.AsArray(), session => (string?)session!["id"] == id);
        var (sent, samples) = (1000, (System.Text.Json.Nodes.JsonNode?)null);
        while (samples is null)
        {
            await device.Play(Signal, from: sent, to: sent += 20);
            var update = await live.Next(news => news.Data["ticks"]?.AsArray().Any(tick => (string?)tick!["device"] == device.Id) == true);
            samples = update.Data["ticks"]!.AsArray().Single(tick => (string?)tick!["device"] == device.Id)!["channels"]![0]!["samples"];
        }

        Assert.Equal(Signal.Channels[0].Samples[(sent - 20)..sent], samples.AsArray().Select(sample => (float)sample!));
        await device.Play(Signal, from: sent);
        await live.Next(news => news.Data["sessions"]!.AsArray().Any(session => (string?)session!["id"] == id && (int?)session["channels"]![0]!["contractionCount"] == 4));
    }

    [Fact]
    public async Task Onsets_and_contractions_reach_the_events_topic()
    {
        using var device = await (await shared.Get()).Connect();

        await device.Play(Signal);

        await Wait.Until(() => device.Events.Count(news => (string?)news["type"] == "contraction") == 8, "the contractions are announced");
        Assert.Contains(device.Events, news => (string?)news["type"] == "onset" && (string?)news["channel"] == "left" && (double)news["startSeconds"]! is > 1.9 and < 2.2);
    }

    [Theory]
    [InlineData("/api/sessions/none/report", 404)]
    [InlineData("/api/sessions/none/events", 404)]
    [InlineData("/api/sessions?limit=0", 400)]
    [InlineData("/api/sessions?limit=many", 400)]
    [InlineData("/api/sessions?state=ajar", 400)]
    [InlineData("/api/nothing", 404)]
    public async Task Errors_are_problem_details(string path, int status)
    {
        using var response = await (await shared.Get()).Api.Http.GetAsync(path);

        Assert.Equal((status, "application/problem+json"), ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType));
    }

    [Fact]
    public async Task OpenApi_gives_every_route_a_summary()
    {
        var paths = (await (await shared.Get()).Api.Get("/openapi/v1.json"))["paths"]!.AsObject();

        Assert.Contains("/api/sessions/{id}/report", paths.Select(path => path.Key));
        Assert.Empty(paths.SelectMany(path => path.Value!.AsObject().Where(operation => operation.Value!["summary"] is null).Select(operation => $"{operation.Key} {path.Key}")));
    }
}
