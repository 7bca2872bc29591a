using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Json;
using EmgCluster.Gateway.Brokers;
using EmgCluster.Protocol;
using EmgCluster.Recordings.Simulation;
using MQTTnet;
using static System.FormattableString;

namespace EmgCluster.Cli.Bench.Crowds;

/// <param name="Recorded">The closed session that it needs, if any.</param>
/// <param name="Gather">Does the crowd's work. What it leaves open stays so until the crowd is disposed of.</param>
internal sealed record CrowdKind(string Name, string Description, Recorded? Recorded, Func<Crowd, Task> Gather);

internal sealed record Recorded(int Channels, double Rate, TimeSpan Length);

/// <summary>Clients that ask too much of a silo, and what they were answered.</summary>
internal sealed class Crowd(Uri server, BrokerAddress broker, string? session, CancellationToken stop) : IDisposable
{
    private const int Channels = 8;
    private const int Rate = 2000;
    private const int FrameLength = 80;
    private static readonly Recorded TenMinutes = new(Channels, Rate, TimeSpan.FromMinutes(10));
    private static readonly Recorded Day = new(1, Rate, TimeSpan.FromHours(24));

    private readonly HttpClient _http =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server, Timeout = TimeSpan.FromMinutes(20) };
    private readonly ConcurrentBag<IDisposable> _held = [];
    private readonly ConcurrentDictionary<string, int> _answers = new();
    private readonly float[] _samples = EmgSimulator.Generate(new SimulationOptions { RateHz = Rate })[..(Channels * FrameLength)];

    public static IReadOnlyList<CrowdKind> Kinds { get; } =
    [
        new("none", "No crowd", null, _ => Task.CompletedTask),
        new("exports", "32 EDF exports at once", TenMinutes, crowd => Many(32, _ => crowd.Read($"{crowd.Session}/export?format=edf"))),
        new(
            "unread-exports", "40 CSV exports, unread", TenMinutes,
            crowd => Many(40, _ => crowd.Open($"{crowd.Session}/export?format=csv&table=samples"))),
        new("unread-streams", "600 event streams, unread", null, crowd => Many(600, _ => crowd.Open("/api/live?intervalMs=0"))),
        new("requests", "5,000 requests, 500 at a time", null, crowd => Many(500, _ => crowd.Repeat(10, "/api/sessions"))),
        new(
            "sessions", "500 sessions started", null,
            crowd => Many(500, i => crowd.Post("/api/sessions", new { devices = new[] { Invariant($"idle-{i}") } }))),
        new("devices", "1,500 device ids with a frame each", null, crowd => crowd.Send(devices: 1500, streams: 1, frames: 1)),
        new("connections", "3,000 idle MQTT connections", null, crowd => Many(30, _ => crowd.Connect(100))),
        new("streams", "A device with 17 streams", null, crowd => crowd.Send(devices: 1, streams: 17, frames: 250)),
        new("new-streams", "A device with 1,500 streams", null, crowd => crowd.Send(devices: 1, streams: 1500, frames: 1)),
        new(
            "analysis", "24 h analysed again with dual", Day,
            crowd => crowd.Post($"{crowd.Session}/analyses", new { settings = new { detector = "dual" } })),
    ];

    /// <summary>How often each HTTP status, acknowledgement or reason for refusing came.</summary>
    public IReadOnlyDictionary<string, int> Answers => new SortedDictionary<string, int>(_answers, StringComparer.Ordinal);

    private string Session => $"/api/sessions/{session}";

    public void Dispose()
    {
        foreach (var held in _held)
        {
            held.Dispose();
        }

        _http.Dispose();
    }

    private static Task Many(int count, Func<int, Task> each) => Task.WhenAll(Enumerable.Range(0, count).Select(each));

    private async Task Open(string path) => _held.Add(Count(await _http.GetAsync(path, HttpCompletionOption.ResponseHeadersRead, stop)));

    private async Task Read(string path)
    {
        using var response = Count(await _http.GetAsync(path, HttpCompletionOption.ResponseHeadersRead, stop));
        await response.Content.CopyToAsync(Stream.Null, stop);
    }

    private async Task Repeat(int times, string path)
    {
        for (var i = 0; i < times; i++)
        {
            await Read(path);
        }
    }

    private async Task Post(string path, object body) => Count(await _http.PostAsJsonAsync(path, body, stop)).Dispose();

    private async Task Connect(int clients)
    {
        for (var i = 0; i < clients; i++)
        {
            var connecting = Connect();
            await ((Task)connecting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Count(connecting.IsCompletedSuccessfully && connecting.Result.IsConnected ? "connected" : "closed");
        }
    }

    private async Task<IMqttClient> Connect()
    {
        var client = new MqttClientFactory().CreateMqttClient();
        _held.Add(client);
        await client.ConnectAsync(
            new MqttClientOptionsBuilder().WithEndPoint(new IPEndPoint(IPAddress.Loopback, broker.Port)).WithNoKeepAlive().Build(), stop);
        return client;
    }

    /// <summary>Sends frames of 40 ms, a round of all the streams at a time, at the pace of a live device.</summary>
    private async Task Send(int devices, int streams, int frames)
    {
        var client = await Connect();
        client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            if (message.Topic.StartsWith($"{Topics.Prefix}crowd-", StringComparison.Ordinal))
            {
                Count(FrameError.FromJson(System.Buffers.BuffersExtensions.ToArray(message.Payload))?.Reason ?? "ack");
            }

            return Task.CompletedTask;
        };
        await client.SubscribeAsync($"{Topics.Prefix}+/ack", cancellationToken: stop);
        await client.SubscribeAsync($"{Topics.Prefix}+/error", cancellationToken: stop);

        string[] names = [.. Enumerable.Range(1, Channels).Select(channel => Invariant($"Channel {channel}"))];
        var layout = new Frame { Stream = "", Rate = Rate, Channels = names, Samples = _samples };
        using var pace = new PeriodicTimer(TimeSpan.FromSeconds((double)FrameLength / Rate));
        for (var round = 0; round < frames; round++, await pace.WaitForNextTickAsync(stop))
        {
            for (var i = 0; i < devices * streams; i++)
            {
                var frame = layout with { Stream = Invariant($"s{i % streams}"), First = round * FrameLength };
                await client.PublishBinaryAsync(
                    Topics.Frames(Invariant($"crowd-{i / streams}")), FrameCodec.Encode(frame), cancellationToken: stop);
            }
        }
    }

    private HttpResponseMessage Count(HttpResponseMessage response)
    {
        Count(Invariant($"{(int)response.StatusCode}"));
        return response;
    }

    private void Count(string answer) => _answers.AddOrUpdate(answer, 1, (_, count) => count + 1);
}
