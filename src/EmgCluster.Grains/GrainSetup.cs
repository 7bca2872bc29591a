using EmgCluster.Analysis;
using EmgCluster.Grains.Devices;
using EmgCluster.Grains.Live;
using EmgCluster.Grains.Sessions;
using EmgCluster.Storage;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Serialization;

namespace EmgCluster.Grains;

internal static class GrainSetup
{
    /// <summary>Everything that the grains ask for.</summary>
    public static IServiceCollection AddGrainServices(this IServiceCollection services, Database database, GrainOptions options)
    {
        services.TryAddSingleton(TimeProvider.System);
        return services
            .AddSerializer(serializer => serializer.AddJsonSerializer(TravelsAsJson, StoredJson.Options))
            .AddSingleton(options)
            .AddSingleton(database)
            .AddSingleton<SessionStore>()
            .AddSingleton<TrackStore>()
            .AddSingleton<EventStore>()
            .AddSingleton<ResultStore>()
            .AddSingleton<LevelStore>()
            .AddSingleton<SampleLog>()
            .AddSingleton<ErasureStore>()
            .AddSingleton<DeviceStore>()
            .AddSingleton<Telemetry>()
            .AddSingleton<LiveNews>()
            .AddSingleton<Channels.CheckpointGate>()
            .AddSingleton<Channels.LocalChannels>()
            .AddSingleton<LocalDevices>()
            .AddSingleton<StreamAdmission>()
            .AddSingleton<DeviceServices>()
            .AddSingleton<TrackOpener>()
            .AddSingleton<DeviceMarkers>()
            .AddSingleton<SessionLoader>()
            .AddSingleton<ConclusionGate>()
            .AddSingleton<SessionCloser>();
    }

    // The analysis library knows nothing of Orleans, so its records cross between silos in their stored form.
    private static bool TravelsAsJson(Type type) =>
        type == typeof(SessionPlan)
        || type == typeof(AcceptedCalibration)
        || (type.Assembly == typeof(Finding).Assembly
            && type is { IsClass: true, IsArray: false }
            && !type.IsAssignableTo(typeof(Exception)));
}
