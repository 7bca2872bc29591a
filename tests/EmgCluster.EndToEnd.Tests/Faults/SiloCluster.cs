using System.Net;
using EmgCluster.Contracts;
using EmgCluster.Storage.Databases;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Serialization.Configuration;

namespace EmgCluster.EndToEnd.Tests.Faults;

/// <summary>Silo processes that share a PostgreSQL of their own. They are not started until a test says so.</summary>
internal sealed class SiloCluster : IAsyncDisposable
{
    private readonly string _connection;
    private IHost? _client;

    private SiloCluster(PostgresServer postgres, string connection, int silos, string[] flags) =>
        (Postgres, _connection, Silos) = (postgres, connection, [.. Enumerable.Range(0, silos).Select(_ => new ServerProcess(["--postgres", connection, .. flags]))]);

    public PostgresServer Postgres { get; }

    public ServerProcess[] Silos { get; }

    public IEnumerable<string> Brokers => Silos.Select(silo => silo.Broker);

    public static async Task<SiloCluster> Make(int silos, params string[] flags)
    {
        var postgres = await PostgresServer.StartAsync();
        return new SiloCluster(postgres, await postgres.NewDatabaseAsync(), silos, flags);
    }

    /// <summary>Starts them all in the same moment.</summary>
    public Task Start() => Task.WhenAll(Silos.Select(silo => silo.Start()));

    public Store OpenStore() => Store.Open("", _connection);

    /// <summary>Connects as a .NET dashboard does.</summary>
    public async Task<IClusterClient> Connect()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleansClient(client => client.UseEmgCluster([.. Silos.Select(silo => new IPEndPoint(IPAddress.Loopback, silo.SiloPort + 1))]));

        // Unlike a dashboard, this process has the silo's own grain interfaces too, whose types a client cannot serialize.
        builder.Services.Configure<TypeManifestOptions>(types => types.EnableConfigurationAnalysis = false);
        _client = builder.Build();
        await _client.StartAsync();
        return _client.Services.GetRequiredService<IClusterClient>();
    }

    public async ValueTask DisposeAsync()
    {
        await (_client?.StopAsync(new CancellationToken(canceled: true)) ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        _client?.Dispose();
        foreach (var silo in Silos)
        {
            silo.Dispose();
        }

        await Postgres.DisposeAsync();
    }
}
