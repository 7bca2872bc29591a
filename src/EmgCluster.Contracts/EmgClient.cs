using System.Net;
using Orleans.Configuration;

namespace EmgCluster.Contracts;

/// <summary>
/// What a .NET dashboard needs in order to connect and to follow a session or a ward. An Orleans client is fully trusted.
/// </summary>
public static class EmgClient
{
    /// <summary>The Orleans cluster id and service id of every EmgCluster.</summary>
    public const string ClusterId = "emgcluster";

    /// <summary>Where a silo with default settings takes Orleans clients: its silo port + 1.</summary>
    public const int DefaultPort = 11_112;

    /// <summary>The number of memory-stream queues, on which silos and clients must agree.</summary>
    internal const int StreamQueues = 2;

    /// <summary>
    /// Connects to any of <paramref name="silos"/>, and moves to another when one fails. With none, to the default port of this machine.
    /// </summary>
    public static IClientBuilder UseEmgCluster(this IClientBuilder builder, params IPEndPoint[] silos) => builder
        .UseStaticClustering(silos.Length > 0 ? silos : [new IPEndPoint(IPAddress.Loopback, DefaultPort)])
        .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = ClusterId)
        .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(5))
        .AddMemoryStreams(EmgStreams.Provider, streams => streams.ConfigurePartitioning(StreamQueues));

    /// <summary>
    /// Each lasting event that follows sequence number <paramref name="after"/>, once and in order, until the session has closed.
    /// It follows the session's stream, fills any hole from the store, and waits out a failed silo.
    /// </summary>
    /// <exception cref="KeyNotFoundException">There is no such session.</exception>
    public static IAsyncEnumerable<SessionEvent> ReadSessionEvents(
        this IClusterClient client,
        string sessionId,
        long after = 0,
        CancellationToken cancellationToken = default) =>
        SessionEventReader.Read(client, sessionId, after, cancellationToken);

    /// <summary>
    /// Each lasting event of all of a ward's sessions that follows cursor <paramref name="after"/>, once, and each session's in order. It
    /// never ends. It follows the ward's event stream, fills any hole from the store, and waits out a failed silo.
    /// </summary>
    /// <param name="after">0 is the beginning. <see cref="IWardEventsGrain.GetLatestCursor"/> gives the present.</param>
    /// <exception cref="KeyNotFoundException">There is no such ward.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The ward has not reached that cursor.</exception>
    public static IAsyncEnumerable<WardEvent> ReadWardEvents(
        this IClusterClient client,
        string ward,
        long after = 0,
        CancellationToken cancellationToken = default) =>
        WardEventReader.Read(client, ward, after, cancellationToken);
}
