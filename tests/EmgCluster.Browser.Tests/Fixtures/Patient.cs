using System.Text.Json;
using System.Text.Json.Nodes;
using EmgCluster.Recordings.Simulation;
using MQTTnet;

namespace EmgCluster.Browser.Tests.Fixtures;

/// <summary>A simulated person on a device. They exercise when told to, as fast as the server takes it, and no signal time passes otherwise.</summary>
internal sealed class Patient(string device, string[] channels) : IDisposable
{
    private const int Rate = 1000;

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private long _sent, _stored;

    public async Task<Patient> Connect(Site site, string? token = null)
    {
        _client.ApplicationMessageReceivedAsync += received =>
        {
            Volatile.Write(ref _stored, (long)JsonNode.Parse(received.ApplicationMessage.ConvertPayloadToString())!["next"]!);
            return Task.CompletedTask;
        };
        await Reconnect(site, token);
        return this;
    }

    public async Task Reconnect(Site site, string? token = null)
    {
        await _client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", site.MqttPort).WithCredentials(device, token).WithTimeout(Wait.Deadline).WithNoKeepAlive().Build());
        await _client.SubscribeAsync($"emg/v1/{device}/ack");
    }

    public Task Rest(double seconds) => Do(new() { Repetitions = 0, DurationSeconds = seconds });

    public async Task Do(SimulationOptions exercise)
    {
        var rows = channels.Select((_, i) => EmgSimulator.Generate(exercise with { RateHz = Rate, Seed = exercise.Seed + i })).ToArray();
        for (var at = 0; at < rows[0].Length; at += Rate)
        {
            await Send([.. rows.Select(row => row[at..Math.Min(at + Rate, row.Length)])], end: false);
        }

        await Wait.Until(() => Volatile.Read(ref _stored) == _sent, "the samples are stored");
    }

    public Task End() => Send([.. channels.Select(_ => new float[1])], end: true);

    public void Dispose() => _client.Dispose();

    private Task<MqttClientPublishResult> Send(float[][] samples, bool end)
    {
        var frame = new { stream = "s1", first = _sent, rate = Rate, unit = EmgSimulator.Unit, channels, samples, end };
        _sent += samples[0].Length;
        return _client.PublishStringAsync($"emg/v1/{device}/frames/json", JsonSerializer.Serialize(frame));
    }
}
