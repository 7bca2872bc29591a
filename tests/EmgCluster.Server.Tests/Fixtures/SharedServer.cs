using EmgCluster.Server.Tests.Fixtures;

[assembly: AssemblyFixture(typeof(SharedServer))]

namespace EmgCluster.Server.Tests.Fixtures;

/// <summary>One server for all the tests that neither stop it nor mind other devices. A test class takes it in its constructor.</summary>
public sealed class SharedServer : IAsyncDisposable
{
    private readonly Lazy<Task<TestServer>> _server = new(() => TestServer.Start(options => options with { Grains = options.Grains with { CheckpointInterval = TimeSpan.FromMilliseconds(100) } }));

    internal Task<TestServer> Get() => _server.Value;

    public async ValueTask DisposeAsync()
    {
        if (_server.IsValueCreated)
        {
            await (await _server.Value).DisposeAsync();
        }
    }
}
