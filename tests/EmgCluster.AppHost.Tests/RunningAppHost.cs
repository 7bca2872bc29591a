using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace EmgCluster.AppHost.Tests;

/// <summary><c>dotnet run --project AppHost</c> on ports of its own, where no container engine can be found.</summary>
internal sealed partial class RunningAppHost : IAsyncDisposable
{
    private readonly string _aspire = Loopback();
    private readonly ChildProcess _process;

    public RunningAppHost(params string[] arguments)
    {
        Prerequisite.Require(!OperatingSystem.IsWindows(), "These tests stop the AppHost with a POSIX signal.");
        var dotnetFolder = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        var configuration = typeof(RunningAppHost).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        _process = new ChildProcess(
            Path.Combine(dotnetFolder, "dotnet"),
            [
                "run", "--project", Path.Combine(Repository.Root, "AppHost"), "--no-build", "--configuration", configuration, "--",
                $"--ASPNETCORE_URLS={_aspire}", $"--ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL={Loopback()}", $"--ASPIRE_RESOURCE_SERVICE_ENDPOINT_URL={Loopback()}",
                "--ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS=true", .. arguments,

                // The silo's port is drawn last, since a second silo takes the pair after it.
                $"--http-port={FreePort.Next()}", $"--mqtt-port={FreePort.Next()}", $"--silo-port={FreePort.Next()}",
            ],
            new Dictionary<string, string> { ["PATH"] = dotnetFolder, ["ConnectionStrings__postgres"] = "" });
    }

    public string Console => _process.Output + _process.Error;

    public async Task<string[]> WardAddressesAsync(int silos)
    {
        await Wait.Until(() => WardAddress().Count(Console) == silos || _process.HasExited || Console.Contains("stopped with", StringComparison.Ordinal), "the ward's address is printed");
        Assert.True(WardAddress().Count(Console) == silos, Console);
        return [.. WardAddress().Matches(Console).Select(match => match.Groups[1].Value)];
    }

    /// <summary>The resources of which Aspire's dashboard has logs, traces and metrics.</summary>
    public async Task<string[]> ResourcesWithTelemetryAsync()
    {
        using var aspire = new ApiClient(new Uri(_aspire));
        var resources = (await aspire.Get("/api/telemetry/resources")).AsArray();
        return [.. resources.Where(each => (bool)each!["hasLogs"]! && (bool)each["hasTraces"]! && (bool)each["hasMetrics"]!).Select(each => (string)each!["name"]!)];
    }

    public async ValueTask DisposeAsync()
    {
        using (_process)
        {
            _process.Signal("TERM");
            await _process.Finished();
        }
    }

    private static string Loopback() => $"http://127.0.0.1:{FreePort.Next()}";

    [GeneratedRegex(@"Ward dashboard: (\S+)")]
    private static partial Regex WardAddress();
}
