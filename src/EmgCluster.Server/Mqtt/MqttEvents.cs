using System.Text.Json;
using EmgCluster.Contracts;
using EmgCluster.Protocol;
using EmgCluster.Server.Api;
using EmgCluster.Server.Ingest;
using EmgCluster.Server.Live;

namespace EmgCluster.Server.Mqtt;

/// <summary>Puts each event that concerns a device on that device's events topic.</summary>
/// <param name="isOurs">Which devices to speak for, on a broker that other silos share. Null is all.</param>
internal sealed class MqttEvents(LiveHub hub, IMqttOutlet outlet, Func<string, bool>? isOurs = null) : IDisposable
{
    private readonly Lock _lock = new();
    private IDisposable? _listening;

    /// <summary>Until this is called, events cost nothing. Calling it again does no more.</summary>
    public void Start()
    {
        lock (_lock)
        {
            _listening ??= hub.Listen(Publish, wantsTicks: false);
        }
    }

    public void Dispose() => _listening?.Dispose();

    private void Publish(WardUpdate update)
    {
        foreach (var news in update.Events)
        {
            if (news.Device is { } device && isOurs?.Invoke(device) != false)
            {
                outlet.PublishEvent(update.Ward, Topics.Events(device), JsonSerializer.SerializeToUtf8Bytes(news, ApiJson.Options));
            }
        }
    }
}
