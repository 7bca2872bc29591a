using static System.FormattableString;

namespace EmgCluster.Testing;

/// <summary><c>emg serve</c> as a real process, which keeps its ports and its data folder over restarts.</summary>
public sealed class ServerProcess : IDisposable
{
    private readonly TempFolder _data = new();
    private readonly string[] _flags;
    private ChildProcess? _process;

    public ServerProcess(params string[] flags) => (_flags, Api) = (flags, new ApiClient(Url));

    public Uri Url { get; } = new(Invariant($"http://127.0.0.1:{FreePort.Next()}"));

    public int MqttPort { get; } = FreePort.Next();

    public int SiloPort { get; } = FreePort.Next();

    public string Broker => Invariant($"mqtt://127.0.0.1:{MqttPort}");

    public string Data => _data.Path;

    public ApiClient Api { get; }

    public Dictionary<string, string> Environment { get; } = [];

    public ChildProcess Process => _process ?? throw new InvalidOperationException("The server has not been started.");

    /// <summary>Starts it, or starts it again, and waits until it is healthy.</summary>
    public async Task<ServerProcess> Start()
    {
        End();
        _process = ChildProcess.Emg(["serve", "--data", Data, "--urls", Url.ToString(), "--mqtt-port", Invariant($"{MqttPort}"), "--silo-port", Invariant($"{SiloPort}"), .. _flags], Environment);
        await Wait.Until(IsHealthy, "the server is healthy");
        return this;
    }

    /// <summary>Stops it as a service manager would.</summary>
    public Task<ChildProcess> Stop()
    {
        Process.Signal("TERM");
        return Process.Finished();
    }

    public async Task<bool> IsHealthy()
    {
        Xunit.Assert.False(Process.HasExited, $"The server has ended: {Process.Error}");
        try
        {
            return (await Api.Try(HttpMethod.Get, "/health")).Status == 200;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    public void Dispose()
    {
        End();
        Api.Dispose();
        _data.Dispose();
    }

    /// <summary>Kills it, and leaves its log in the folder <c>EMG_TEST_LOGS</c>, if that is set.</summary>
    private void End()
    {
        _process?.Dispose();
        if (_process is not null && System.Environment.GetEnvironmentVariable("EMG_TEST_LOGS") is { Length: > 0 } folder)
        {
            File.AppendAllText(Path.Combine(folder, Invariant($"silo-{SiloPort}.log")), _process.Error);
        }
    }
}
