using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace EmgCluster.Browser.Tests.Fixtures;

/// <summary>An <c>emg serve</c> process with a data folder of its own.</summary>
internal sealed class Site : IDisposable
{
    private readonly int _httpPort = FreePort.Next(), _siloPort = FreePort.Next();
    private readonly HttpClient _http = new();
    private readonly string[] _flags;
    private ChildProcess? _server;

    private Site(string[] flags) => _flags = flags;

    public TempFolder Folder { get; } = new();

    public string Url => $"http://127.0.0.1:{_httpPort}/";

    public int MqttPort { get; } = FreePort.Next();

    private string Data => Folder.File("data");

    public static async Task<Site> Start(params string[] flags)
    {
        var site = new Site(flags);
        try
        {
            await site.Run();
            return site;
        }
        catch
        {
            site.Dispose();
            throw;
        }
    }

    /// <summary>Runs <c>emg</c> to its end, and gives what it printed.</summary>
    public static async Task<string> Emg(params string[] arguments)
    {
        using var process = await ChildProcess.Emg(arguments).Finished();
        Assert.True(process.ExitCode == 0, process.Error);
        return process.Output.Trim();
    }

    public Task<string> Token(params string[] arguments) => Emg(["token", "create", "--data", Data, .. arguments]);

    public async Task Run()
    {
        _server = ChildProcess.Emg(["serve", "--data", Data, "--urls", Url, "--mqtt-port", $"{MqttPort}", "--silo-port", $"{_siloPort}", .. _flags]);
        await Wait.Until(IsUp, "the server is up");
    }

    public void Kill()
    {
        _server?.Dispose();
        _server = null;
    }

    /// <summary>Calls the API of a server that asks for no credentials.</summary>
    public async Task<JsonNode> Call(HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(method, $"{Url}api/{path}") { Content = body is null ? null : JsonContent.Create(body) };
        using var response = await _http.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return JsonNode.Parse(text)!;
    }

    public void Dispose()
    {
        Kill();
        _http.Dispose();
        Folder.Dispose();
    }

    private async Task<bool> IsUp()
    {
        Assert.False(_server!.HasExited, _server.Error);
        try
        {
            using var response = await _http.GetAsync(Url + "health");
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
