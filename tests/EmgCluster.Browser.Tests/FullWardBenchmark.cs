using static System.FormattableString;

namespace EmgCluster.Browser.Tests;

/// <summary>Watches 24 beds of 8 channels for ten minutes, and prints each minute's frame times and memory. It runs only when asked for: see docs/dashboard.md.</summary>
public sealed class FullWardBenchmark(Chromium chromium, ITestOutputHelper output)
{
    private const int Beds = 24;

    private const string FrameGapsOfAMinute = """
        async () => {
          const frame = () => new Promise(requestAnimationFrame);
          const gaps = [];
          for (let last = await frame(), end = last + 60_000; last < end; last += gaps.at(-1)) {
            gaps.push(await frame() - last);
          }
          return gaps.sort((a, b) => a - b);
        }
        """;

    [Fact(Explicit = true)]
    public async Task Ten_minutes_of_a_full_ward()
    {
        var url = new Uri(Invariant($"http://127.0.0.1:{FreePort.Next()}"));
        using var folder = new TempFolder();
        using var demo = ChildProcess.Emg("demo", "--beds", Invariant($"{Beds}"), "--channels", "8", "--urls", url.ToString(), "--data", folder.Path);
        await Wait.Until(() => (demo.Output + demo.Error).Contains(url.Authority, StringComparison.Ordinal), "the demo has started");
        await using var tab = await chromium.Open(url);
        var tiles = tab.Page.GetByRole(AriaRole.Article);
        await Expect(tiles).ToHaveCountAsync(Beds);

        var tools = await tab.Page.Context.NewCDPSessionAsync(tab.Page);
        await tools.SendAsync("Performance.enable", new() { ["timeDomain"] = "threadTicks" });
        var before = await Metrics(tools);
        output.WriteLine("minute, frames a second, median ms, 99th percentile ms, longest ms, main thread's share of a core, heap MB, nodes, listeners");
        for (var minute = 1; minute <= 10; minute++)
        {
            var gaps = await tab.Page.EvaluateAsync<double[]>(FrameGapsOfAMinute);
            var now = await Metrics(tools);
            var share = (now["ThreadTime"] - before["ThreadTime"]) / (now["Timestamp"] - before["Timestamp"]);
            output.WriteLine(Invariant($"{minute}, {gaps.Length / 60.0:0.0}, {gaps[gaps.Length / 2]:0.0}, {gaps[gaps.Length * 99 / 100]:0.0}, {gaps[^1]:0}, {share:0.000}, ") +
                Invariant($"{now["JSHeapUsedSize"] / 1e6:0.00}, {now["Nodes"]}, {now["JSEventListeners"]}"));
            before = now;
        }

        await Expect(tiles.Filter(new() { HasText = "Resting" }).Or(tiles.Filter(new() { HasText = "Active" }))).ToHaveCountAsync(Beds);
    }

    private static async Task<Dictionary<string, double>> Metrics(ICDPSession tools)
    {
        await tools.SendAsync("HeapProfiler.collectGarbage");
        var metrics = (await tools.SendAsync("Performance.getMetrics"))!.Value.GetProperty("metrics");
        return metrics.EnumerateArray().ToDictionary(metric => metric.GetProperty("name").GetString()!, metric => metric.GetProperty("value").GetDouble());
    }
}
