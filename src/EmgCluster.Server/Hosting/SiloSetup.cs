using System.Net;
using EmgCluster.Contracts;
using EmgCluster.Grains.Channels;
using EmgCluster.Server.Access;
using EmgCluster.Server.Live;
using EmgCluster.Storage.Databases;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Providers;
using Orleans.Streams;

namespace EmgCluster.Server.Hosting;

internal static class SiloSetup
{
    /// <summary>One frame of a gateway.</summary>
    private static readonly TimeSpan StreamPollInterval = TimeSpan.FromMilliseconds(40);

    public static void Configure(this ISiloBuilder silo, ServerOptions options, OrleansConnection database)
    {
        var port = options.SiloPort!.Value;
        var advertised = options.AdvertisedSiloPort ?? port;
        if (database.CanCluster)
        {
            silo.UseAdoNetClustering(clustering =>
            {
                clustering.Invariant = database.Invariant;
                clustering.DataSource = database.Source;
            });
        }
        else
        {
            silo.UseDevelopmentClustering(new IPEndPoint(options.Address, advertised));
        }

        silo.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = EmgClient.ClusterId)
            .Configure<EndpointOptions>(endpoints =>
            {
                endpoints.AdvertisedIPAddress = options.Address;
                endpoints.SiloPort = advertised;
                endpoints.GatewayPort = advertised + 1;
                endpoints.SiloListeningEndpoint = new IPEndPoint(options.Address, port);
                endpoints.GatewayListeningEndpoint = new IPEndPoint(options.Address, port + 1);
            })
            .Configure<ClusterMembershipOptions>(membership =>
            {
                membership.ProbeTimeout = TimeSpan.FromSeconds(1);
                membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
                membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
            })
            .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(20))
            .AddAdoNetGrainStorage(Checkpoint.StorageName, storage =>
            {
                Use(storage, database);
                storage.GrainStorageSerializer = new CheckpointSerializer();
            })
            .AddAdoNetGrainStorage("PubSubStore", storage => Use(storage, database))
            .AddMemoryStreams(EmgStreams.Provider, ConfigureStreams)
            .AddGrainService<Peer>()
            .AddGrainService<Witness>();

        silo.AddTls(options.Tls);
        silo.Services.AddSingleton<Eviction>().AddSingleton<IFatalErrorHandler>(provider => provider.GetRequiredService<Eviction>());
    }

    private static void ConfigureStreams(ISiloMemoryStreamConfigurator streams)
    {
        streams.ConfigurePartitioning(EmgClient.StreamQueues);
        streams.ConfigureComponent<IQueueAdapterFactory>((services, name) => new RestingStreams(
            MemoryAdapterFactory<DefaultMemoryMessageBodySerializer>.Create(services, name), services.GetRequiredService<TimeProvider>()));
        streams.ConfigurePullingAgent(agent => agent.Configure(pulling => pulling.GetQueueMsgsTimerPeriod = StreamPollInterval));

        // Subscribers fill holes from the store, so Orleans' five minutes of cache would only take memory.
        streams.ConfigureCacheEviction(cache => cache.Configure(eviction =>
        {
            eviction.DataMinTimeInCache = TimeSpan.FromSeconds(1);
            eviction.DataMaxAgeInCache = TimeSpan.FromSeconds(3);
        }));
    }

    private static void Use(AdoNetGrainStorageOptions storage, OrleansConnection database)
    {
        storage.Invariant = database.Invariant;
        storage.DataSource = database.Source;
        storage.DeleteStateOnClear = true;
    }
}
