using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using static System.FormattableString;

namespace EmgCluster.EndToEnd.Tests.Access;

public sealed class PrivacyTests
{
    [Fact]
    public async Task Logs_traces_and_metrics_hold_no_code_name_note_or_token()
    {
        var exported = new ConcurrentQueue<string>();
        await using var collector = await Collector(exported);
        using var data = new TempFolder();
        using var made = await ChildProcess.Emg("token", "create", "--name", "private-clinician", "--role", "admin", "--data", data.Path).Finished();
        var (token, url) = (made.Output.Trim(), Invariant($"http://127.0.0.1:{FreePort.Next()}"));
        using var server = new ChildProcess(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "emg.dll"), "serve", "--auth", "--data", data.Path, "--urls", url, "--mqtt-port", "0", "--silo-port", Invariant($"{FreePort.Next()}")],
            new Dictionary<string, string> { ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Urls.Single(), ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf", ["Logging__LogLevel__Default"] = "Debug" });
        await Wait.Until(() => server.Output.Contains("Gateways:", StringComparison.Ordinal) || server.HasExited, "the server has started");
        using var api = new ApiClient(new Uri(url));

        await api.Post("/auth/sign-in", new { token });
        await api.Send(HttpMethod.Put, "/api/wards/default/beds/private-bed", new { name = "private-bed-name" });
        await api.Post("/api/people", new { code = "private-code", ward = "default" });
        var session = $"/api/sessions/{(await api.Post("/api/sessions", new { bed = "private-bed", person = "private-code", devices = new[] { "d1" } }))["id"]}";
        await api.Post($"{session}/notes", new { text = "private-note" });
        await api.Get("/api/sessions?person=private-code");
        Assert.Equal(409, (await api.Try(HttpMethod.Post, "/api/sessions", new { bed = "private-bed", devices = new[] { "d2" } })).Status);
        Assert.Equal(400, (await api.Try(HttpMethod.Get, "/api/people?limit=private-code")).Status);
        Assert.Equal(404, (await api.Try(HttpMethod.Get, "/private-code")).Status);
        await api.Send(HttpMethod.Delete, "/api/people/private-code");
        await Wait.Until(() => exported.Any(batch => batch.Contains("DELETE /api/people/{code}", StringComparison.Ordinal)), "the last request's trace is exported");
        server.Signal("TERM");
        await server.Finished();

        Assert.Equal(["/v1/logs", "/v1/metrics", "/v1/traces"], exported.Select(batch => batch.Split(' ')[0]).Distinct().Order());
        Assert.Contains(" opened", server.Error, StringComparison.Ordinal);
        Assert.All(exported.Append(server.Error).Append(server.Output), text => Assert.Empty(System.Text.RegularExpressions.Regex.Matches(text, $".{{0,60}}(private-|{token[^64..]}).{{0,30}}")));
    }

    /// <summary>Keeps each OTLP message after its path. Protobuf holds strings as they are, so it can be searched as text.</summary>
    private static async Task<WebApplication> Collector(ConcurrentQueue<string> exported)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var collector = builder.Build();
        collector.Run(async context =>
        {
            using var body = new StreamReader(context.Request.Body, Encoding.Latin1);
            exported.Enqueue($"{context.Request.Path} {await body.ReadToEndAsync()}");
        });
        await collector.StartAsync();
        return collector;
    }
}
