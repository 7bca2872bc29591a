using System.Globalization;
using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using Xunit;

namespace EmgCluster.Testing;

public sealed record SentEvent(string Type, long? Id, JsonNode Data);

/// <summary>An open stream of server-sent events.</summary>
public sealed class EventReader : IDisposable
{
    private readonly HttpResponseMessage _response;
    private readonly IAsyncEnumerator<SseItem<string>> _items;

    private EventReader(HttpResponseMessage response, Stream body) => (_response, _items) = (response, SseParser.Create(body).EnumerateAsync().GetAsyncEnumerator());

    public static async Task<EventReader> Open(HttpClient http, string path, long? lastEventId = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        if (lastEventId is { } id)
        {
            request.Headers.Add("Last-Event-ID", id.ToString(CultureInfo.InvariantCulture));
        }

        var response = (await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead)).EnsureSuccessStatusCode();
        return new EventReader(response, await response.Content.ReadAsStreamAsync());
    }

    /// <summary>Null at the end of the stream.</summary>
    public async Task<SentEvent?> Next() => await _items.MoveNextAsync().AsTask().WaitAsync(Wait.Deadline) && _items.Current is var item
        ? new SentEvent(item.EventType, item.EventId is { } id ? long.Parse(id, CultureInfo.InvariantCulture) : null, JsonNode.Parse(item.Data)!)
        : null;

    public async Task<SentEvent> Next(Func<SentEvent, bool> wanted)
    {
        var clock = System.Diagnostics.Stopwatch.StartNew();
        while (true)
        {
            var next = await Next();
            Assert.True(next is not null && clock.Elapsed < Wait.Deadline, "The wanted event never came.");
            if (wanted(next))
            {
                return next;
            }
        }
    }

    public async Task<List<SentEvent>> Rest()
    {
        var rest = new List<SentEvent>();
        while (await Next() is { } next)
        {
            rest.Add(next);
        }

        return rest;
    }

    public void Dispose() => _response.Dispose();
}
