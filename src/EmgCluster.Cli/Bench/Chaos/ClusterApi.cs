using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace EmgCluster.Cli.Bench.Chaos;

/// <summary>The API as a patient client uses it through a load balancer: what meets an outage is asked again of the next silo.</summary>
internal sealed class ClusterApi(IReadOnlyList<ChaosSilo> silos, Action<string> wrong) : IDisposable
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan HealthPatience = TimeSpan.FromSeconds(2);

    // A request is waited for to its end. One that was given up could still take effect after its repeat, as no person's would.
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Timeout.InfiniteTimeSpan };
    private int _turn;

    /// <summary>Returns the first answer that is no outage. A 500 is reported as wrong.</summary>
    public async Task<(bool Done, JsonNode Body)> Send(HttpMethod method, string path, object? body, CancellationToken stop)
    {
        for (; ; await Task.Delay(RetryDelay, stop))
        {
            var silo = silos[Interlocked.Increment(ref _turn) % silos.Count];
            if (await IsHealthy(silo, stop) && await Try(silo, method, path, body, stop) is var (status, answer))
            {
                if (status < HttpStatusCode.InternalServerError)
                {
                    return (status < HttpStatusCode.BadRequest, answer);
                }

                if (status != HttpStatusCode.ServiceUnavailable)
                {
                    wrong($"{method} {path} gave {(int)status} on {silo.Name}.");
                }
            }
        }
    }

    /// <exception cref="InvalidOperationException">The server refused it.</exception>
    public async Task<JsonNode> Require(HttpMethod method, string path, object? body, CancellationToken stop)
    {
        var (done, answer) = await Send(method, path, body, stop);
        return done ? answer : throw new InvalidOperationException($"{method} {path} was refused: {answer["detail"]}");
    }

    public Task<JsonNode> Get(string path, CancellationToken stop) => Require(HttpMethod.Get, path, null, stop);

    public async Task<bool> IsHealthy(ChaosSilo silo, CancellationToken stop)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(HealthPatience);
        return await Try(silo, HttpMethod.Get, "/health", null, patience.Token) is (HttpStatusCode.OK, _);
    }

    public void Dispose() => _http.Dispose();

    /// <summary>Null if no answer came.</summary>
    private async Task<(HttpStatusCode, JsonNode)?> Try(
        ChaosSilo silo,
        HttpMethod method,
        string path,
        object? body,
        CancellationToken stop)
    {
        if (silo.Process.Url is not { } url)
        {
            return null;
        }

        try
        {
            using var request = new HttpRequestMessage(method, new Uri(url, path));
            request.Content = body is null ? null : JsonContent.Create(body);
            using var response = await _http.SendAsync(request, stop);
            var text = await response.Content.ReadAsStringAsync(stop);
            return (response.StatusCode, text.Length == 0 ? new JsonObject() : JsonNode.Parse(text)!);
        }
        catch (Exception failure) when (failure is HttpRequestException or IOException or OperationCanceledException or SocketException)
        {
            return null;
        }
    }
}
