using Xunit;

namespace EmgCluster.Testing;

/// <summary>A Mosquitto of the test's own, on a free loopback port.</summary>
public sealed class MosquittoServer : IDisposable
{
    private readonly string _program = Prerequisite.Program("mosquitto", "/usr/sbin");
    private readonly TempFolder _folder = new();
    private ChildProcess? _broker;

    private MosquittoServer()
    {
    }

    public int Port { get; } = FreePort.Next();

    public string Url => $"mqtt://127.0.0.1:{Port}";

    /// <param name="settings">Lines of mosquitto.conf for the one listener. With none, anyone may connect.</param>
    public static async Task<MosquittoServer> StartAsync(params string[] settings)
    {
        var mosquitto = new MosquittoServer();
        try
        {
            string[] basis = [$"user {Environment.UserName}", $"listener {mosquitto.Port} 127.0.0.1", "set_tcp_nodelay true"];
            await File.WriteAllLinesAsync(mosquitto._folder.File("mosquitto.conf"), [.. basis, .. settings.Length > 0 ? settings : ["allow_anonymous true"]]);
            await mosquitto.RestartAsync();
            return mosquitto;
        }
        catch
        {
            mosquitto.Dispose();
            throw;
        }
    }

    /// <summary>Ends it as kill -9 does, with whatever it had queued.</summary>
    public void Kill()
    {
        _broker?.Dispose();
        _broker = null;
    }

    /// <summary>Starts it on the same port, and returns once it takes connections.</summary>
    public async Task RestartAsync()
    {
        Kill();
        var broker = _broker = new ChildProcess(_program, ["-c", _folder.File("mosquitto.conf")]);
        await Wait.Until(() => broker.HasExited || broker.Error.Contains(" running", StringComparison.Ordinal), "Mosquitto is up");
        Assert.False(broker.HasExited, broker.Error);
    }

    public void Dispose()
    {
        Kill();
        _folder.Dispose();
    }
}
