using System.IO.Hashing;
using System.Runtime.InteropServices;
using EmgCluster.Contracts;
using EmgCluster.Grains.Live;
using EmgCluster.Server.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Runtime.Services;

namespace EmgCluster.Server.Live;

/// <summary>Keeps up with the other silos: which of them answer, and what news they want.</summary>
internal sealed class Peers(IClusterMembershipService membership, ILocalSiloDetails self, IServiceProvider services, ILogger<Peers> logger)
    : Chore(Period, logger)
{
    private const int LargestBacklog = 500;
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RecallPatience = TimeSpan.FromSeconds(1);

    private readonly Caller _caller = new(services);
    private readonly ILogger _logger = logger;
    private volatile Link[] _links = [];

    /// <summary>Passes news on to the silos that answer.</summary>
    public void Tell(WardUpdate[] updates)
    {
        foreach (var link in _links)
        {
            if (link.State is { } state)
            {
                link.Outbox.Post(
                    state.WantsTicks
                        ? updates
                        : updates
                            .Where(update => update.Events.Count + update.Sessions.Count > 0)
                            .Select(update => update with { Ticks = [] }));
            }
        }
    }

    /// <summary>The other silos' <see cref="RecentTicks"/>. One that does not answer promptly is left out.</summary>
    public async Task<IEnumerable<DeviceTick>> Recall(string[] sessions)
    {
        var asked = _links.Where(link => link.State is not null).Select(link => link.Peer.Recall(sessions)).ToList();
        var all = Task.WhenAll(asked);
        all.Ignore();
        await ((Task)all).WaitAsync(RecallPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return asked.Where(answer => answer.IsCompletedSuccessfully).SelectMany(answer => answer.Result);
    }

    /// <summary>
    /// Whether a job falls to this silo, among itself and those others that answer and are <paramref name="able"/>. While silos come
    /// and go, two may take the same job or none, so it must be one that can be repeated and delayed.
    /// </summary>
    public bool IsOurs(string job, Func<PeerState, bool>? able = null)
    {
        var ours = Claim(self.SiloAddress, job);
        return !Array.Exists(_links, link => link.State is { } state && able?.Invoke(state) != false && Claim(link.Silo, job) > ours);
    }

    protected override Task Round(CancellationToken stop)
    {
        var others = membership.CurrentSnapshot.Members.Values.Where(member =>
            member.Status == SiloStatus.Active && !member.SiloAddress.Equals(self.SiloAddress));
        _links =
        [
            .. others.Select(member => Array.Find(_links, link => link.Silo.Equals(member.SiloAddress)) ?? Connect(member.SiloAddress)),
        ];
        foreach (var link in _links)
        {
            link.Asking = link.Asking.IsCompleted ? Ask(link) : link.Asking;
        }

        return Task.CompletedTask;
    }

    /// <summary>
    /// A silo that is only slow keeps its jobs until the cluster gives it up: taking over its devices would put their frames out of order.
    /// </summary>
    private static async Task Ask(Link link)
    {
        try
        {
            link.State = await link.Peer.Describe();
        }
        catch (Exception failure)
        {
            link.State = failure is TimeoutException ? link.State : null;
        }
    }

    private static ulong Claim(SiloAddress silo, string job) =>
        XxHash3.HashToUInt64(MemoryMarshal.AsBytes(job.AsSpan()), silo.GetConsistentHashCode());

    private Link Connect(SiloAddress silo)
    {
        var peer = _caller.At(silo);
        return new Link(
            silo,
            peer,
            new Outbox<WardUpdate>(LargestBacklog, peer.Hear, failure => _logger.ChoreFailed("Passing news on", failure)));
    }

    private sealed record Link(SiloAddress Silo, IPeer Peer, Outbox<WardUpdate> Outbox)
    {
        public Task Asking { get; set; } = Task.CompletedTask;

        /// <summary>Null until it has answered, and while it cannot be reached.</summary>
        public PeerState? State { get; set; }
    }

    private sealed class Caller(IServiceProvider services) : GrainServiceClient<IPeer>(services)
    {
        public IPeer At(SiloAddress silo) => GetGrainService(silo);
    }
}
