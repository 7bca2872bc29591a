using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EmgCluster.Server.Hosting;

/// <summary>Has the silo replaced if any of its background services throws, since it would otherwise look well and lack a part.</summary>
internal sealed class ServiceWatch(IServiceProvider services, IHostApplicationLifetime lifetime, Eviction eviction)
{
    /// <summary>Call it once the services have started.</summary>
    public void Begin()
    {
        foreach (var service in services.GetServices<IHostedService>().OfType<BackgroundService>())
        {
            _ = Follow(service);
        }
    }

    public async Task Follow(BackgroundService service)
    {
        try
        {
            if (service.ExecuteTask is { } running)
            {
                await running;
            }
        }
        catch (Exception failure)
        {
            if (!lifetime.ApplicationStopping.IsCancellationRequested)
            {
                eviction.Declare($"A part of this silo has failed ({service.GetType().Name}).", failure);
            }
        }
    }
}
