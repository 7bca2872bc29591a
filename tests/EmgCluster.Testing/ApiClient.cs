using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Xunit;

namespace EmgCluster.Testing;

/// <summary>The HTTP API as an outside program sees it.</summary>
public sealed class ApiClient : IDisposable
{
    public ApiClient(Uri server, string? token = null)
    {
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server, Timeout = Wait.Deadline };
        Http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
    }

    public HttpClient Http { get; }

    public Task<JsonNode> Get(string path) => Send(HttpMethod.Get, path);

    public Task<JsonNode> Post(string path, object? body = null) => Send(HttpMethod.Post, path, body);

    /// <summary>Fails unless the answer is a success.</summary>
    public async Task<JsonNode> Send(HttpMethod method, string path, object? body = null)
    {
        var (status, json) = await Try(method, path, body);
        Assert.True(status is >= 200 and < 300, $"{method} {path} gave {status}: {json}");
        return json;
    }

    /// <param name="body">Content, or an object to send as JSON.</param>
    public async Task<(int Status, JsonNode Json)> Try(HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(method, path) { Content = body as HttpContent ?? (body is null ? null : JsonContent.Create(body)) };
        using var response = await Http.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        return ((int)response.StatusCode, text.Length == 0 ? new JsonObject() : JsonNode.Parse(text)!);
    }

    /// <summary>Newest first.</summary>
    public async Task<JsonArray> SessionsOf(string device) => (await Get($"/api/sessions?device={Uri.EscapeDataString(device)}"))["items"]!.AsArray();

    /// <summary>Waits until the device's newest session is <c>open</c> or <c>closed</c>, and returns its id.</summary>
    public async Task<string> SessionOf(string device, string state)
    {
        JsonNode? newest = null;
        await Wait.Until(async () => (string?)(newest = (await SessionsOf(device)).FirstOrDefault())?["state"] == state, $"{device} has a session that is {state}");
        return (string)newest!["id"]!;
    }

    /// <summary>Waits until the device's newest session has closed, and returns its report.</summary>
    public async Task<JsonNode> FinalReport(string device) => await Get($"/api/sessions/{await SessionOf(device, "closed")}/report");

    public Task<EventReader> Follow(string path, long? lastEventId = null) => EventReader.Open(Http, path, lastEventId);

    public void Dispose() => Http.Dispose();
}
