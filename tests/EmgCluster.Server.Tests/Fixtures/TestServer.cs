using Microsoft.Extensions.DependencyInjection;

namespace EmgCluster.Server.Tests.Fixtures;

/// <summary>A real silo in this process, on free loopback ports and SQLite in a temporary folder.</summary>
internal sealed class TestServer : IAsyncDisposable
{
    private readonly TempFolder _data = new();
    private ServerOptions _options;

    private TestServer(Func<ServerOptions, ServerOptions> change) =>
        _options = change(new ServerOptions { Data = _data.Path, Urls = ["http://127.0.0.1:0"], MqttPort = FreePort.Next(), SiloPort = FreePort.Next(), Quiet = true });

    public EmgServer Server { get; private set; } = null!;

    public ApiClient Api { get; private set; } = null!;

    public static async Task<TestServer> Start(Func<ServerOptions, ServerOptions>? change = null)
    {
        var server = new TestServer(change ?? (options => options));
        await server.Run();
        return server;
    }

    /// <summary>A device id that no other test has.</summary>
    public static string NewId() => $"d-{Guid.NewGuid():N}"[..14];

    public T Service<T>()
        where T : notnull => Server.Services.GetRequiredService<T>();

    public Task<TestDevice> Connect(string? device = null) => TestDevice.Connect(Server.MqttPort, device ?? NewId());

    /// <summary>Sends a whole recording as a new device, and returns the id of its closed session.</summary>
    public async Task<string> Record(TestSignal signal)
    {
        using var device = await Connect();
        await device.Play(signal);
        return await Api.SessionOf(device.Id, "closed");
    }

    public async Task Restart(Func<ServerOptions, ServerOptions>? change = null)
    {
        Api.Dispose();
        await Server.DisposeAsync();
        _options = change?.Invoke(_options) ?? _options;
        await Run();
    }

    public async ValueTask DisposeAsync()
    {
        Api.Dispose();
        await Server.DisposeAsync();
        _data.Dispose();
    }

    private async Task Run()
    {
        Server = await EmgServer.StartAsync(_options);
        Api = new ApiClient(Server.Url);
    }
}
