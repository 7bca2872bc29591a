using EmgCluster.Server.Hosting;
using EmgCluster.Server.Limiting;
using EmgCluster.Server.Mqtt;
using EmgCluster.Storage.Databases;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EmgCluster.Server;

/// <summary>One running silo, with its broker and its HTTP API. Disposing of it stores all that it holds, and stops it.</summary>
internal sealed class EmgServer : IAsyncDisposable
{
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(20);

    private readonly WebApplication _app;
    private readonly Store _store;
    private bool _stopped;

    private EmgServer(WebApplication app, Store store)
    {
        _app = app;
        _store = store;
    }

    public IServiceProvider Services => _app.Services;

    public ServerOptions Options => Services.GetRequiredService<ServerOptions>();

    /// <summary>The first address of the dashboard and the API.</summary>
    public Uri Url => new(_app.Urls.First());

    public int MqttPort => Services.GetRequiredService<MqttListener>().Port;

    public int SiloPort => Options.SiloPort!.Value;

    /// <summary>Completes, with the reason, if this silo cannot go on. A new one must then take its place.</summary>
    public Task<string> Evicted => Services.GetRequiredService<Eviction>().Happened;

    /// <summary>Returns once frames can be taken.</summary>
    /// <exception cref="ServerException">An address is wrong or in use.</exception>
    /// <exception cref="Storage.StorageException">The data folder or the database cannot be used.</exception>
    public static async Task<EmgServer> StartAsync(ServerOptions options, CancellationToken cancellation = default)
    {
        options = Ports.Check(options);
        PoolThreads.Reserve();
        var store = Store.OpenExclusive(options.Data, options.Postgres);
        WebApplication? app = null;
        try
        {
            app = ServerSetup.Build(options, store.Database);
            await app.StartAsync(cancellation);
            app.Services.GetRequiredService<ServiceWatch>().Begin();
            return new EmgServer(app, store);
        }
        catch
        {
            await (app is null ? store.DisposeAsync() : new EmgServer(app, store).Stop(TimeSpan.Zero));
            throw;
        }
    }

    public ValueTask DisposeAsync() => _stopped ? default : Stop(Evicted.IsCompleted ? TimeSpan.Zero : StopTimeout);

    private async ValueTask Stop(TimeSpan patience)
    {
        _stopped = true;
        using var deadline = new CancellationTokenSource(patience);

        // Whatever fails to stop in time was never acknowledged, and the gateways still have it.
        await _app.StopAsync(deadline.Token)
            .WaitAsync(patience > TimeSpan.Zero ? patience + TimeSpan.FromSeconds(3) : StopTimeout)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _app.DisposeAsync().AsTask().WaitAsync(TimeSpan.FromSeconds(3)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _store.DisposeAsync();
    }
}
