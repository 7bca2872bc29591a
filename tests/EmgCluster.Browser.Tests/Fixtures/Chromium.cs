[assembly: AssemblyFixture(typeof(Chromium))]

// Each test has a server and a page of its own, which is work enough for two cores.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace EmgCluster.Browser.Tests.Fixtures;

/// <summary>The system's Chromium, started when a test first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Flags = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--no-first-run"];

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    internal Task<Tab> Open(ServerProcess server) => Open(server.Url);

    internal async Task<Tab> Open(Uri url)
    {
        if (_browser is null)
        {
            var program = Prerequisite.Program("chromium");
            SetDefaultExpectTimeout((float)Wait.Deadline.TotalMilliseconds);
            _playwright = await Playwright.CreateAsync();
            _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = Flags });
        }

        return await Tab.Open(_browser, url.ToString());
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? default);
        _playwright?.Dispose();
    }
}
