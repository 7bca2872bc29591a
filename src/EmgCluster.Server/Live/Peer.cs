using EmgCluster.Contracts;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Services;

namespace EmgCluster.Server.Live;

/// <summary>What a silo tells the others of itself.</summary>
[GenerateSerializer, Immutable]
internal sealed record PeerState(bool WantsTicks);

/// <summary>A silo as the others call it.</summary>
internal interface IPeer : IGrainService
{
    Task<PeerState> Describe();

    Task Hear([Immutable] List<WardUpdate> updates);
}

internal sealed class Peer(LiveHub hub, GrainId id, Silo silo, ILoggerFactory loggers) : GrainService(id, silo, loggers), IPeer
{
    public Task<PeerState> Describe() => Task.FromResult(new PeerState(hub.WantsTicks));

    public Task Hear(List<WardUpdate> updates)
    {
        hub.Publish(updates);
        return Task.CompletedTask;
    }
}
