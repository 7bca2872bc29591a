[assembly: AssemblyFixture(typeof(Engines))]

namespace EmgCluster.Storage.Tests.Fixtures;

public enum Engine
{
    Sqlite,
    Postgres,
}

/// <summary>Hands out empty databases of either kind. PostgreSQL starts when it is first wanted, and serves every test.</summary>
public sealed class Engines : IAsyncDisposable
{
    private readonly Lazy<Task<PostgresServer>> _postgres = new(PostgresServer.StartAsync);

    public static TheoryData<Engine> Both => [Engine.Sqlite, Engine.Postgres];

    public async ValueTask DisposeAsync()
    {
        if (_postgres is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await _postgres.Value).DisposeAsync();
        }
    }

    internal async Task<TestStore> New(Engine engine) => new(engine == Engine.Sqlite ? null : await (await _postgres.Value).NewDatabaseAsync());
}
