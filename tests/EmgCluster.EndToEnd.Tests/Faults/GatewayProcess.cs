using System.Text.Json;

namespace EmgCluster.EndToEnd.Tests.Faults;

/// <summary><c>emg gateway run</c>, replaying a file for each device in real time, on a spool that outlives the process.</summary>
internal sealed class GatewayProcess : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Dictionary<string, string> _files;
    private readonly string[] _brokers;
    private ChildProcess _process;

    public GatewayProcess(Dictionary<string, string> files, string[] brokers)
    {
        (_files, _brokers) = (files, brokers);
        _process = Start("1");
    }

    public void Kill() => _process.Kill();

    /// <summary>Kills it, and starts it again on its spool.</summary>
    public void Restart(string speed = "1")
    {
        _process.Dispose();
        _process = Start(speed);
    }

    /// <summary>Has the rest of the files sent at full speed, and waits until all is acknowledged.</summary>
    public async Task Finish()
    {
        Restart("max");
        await Wait.Until(() => _process.HasExited, "the gateway has had everything acknowledged");
        Assert.True(_process.ExitCode == 0, _process.Error);
    }

    public void Dispose()
    {
        _process.Dispose();
        _folder.Dispose();
    }

    private ChildProcess Start(string speed)
    {
        var devices = _files.Select(each => new { device = each.Key, source = "replay", file = each.Value, speed });
        File.WriteAllText(_folder.File("ward.json"), JsonSerializer.Serialize(new { version = 1, broker = _brokers, spool = "spool", devices }));
        return ChildProcess.Emg("gateway", "run", _folder.File("ward.json"));
    }
}
