namespace EmgCluster.Browser.Tests;

public sealed class WardTests(Chromium chromium)
{
    [Fact]
    public async Task With_no_set_up_a_device_gets_a_tile_whose_count_goes_up_and_outlasts_a_restart_and_the_session()
    {
        using var site = await Site.Start();
        await using var tab = await chromium.Open(site);
        await tab.Shows("no device is streaming");
        await tab.Check();

        using var patient = await new Patient("sensor-1", ["biceps"]).Connect(site);
        var tile = tab.Tile("sensor-1");
        await patient.Do(new() { Repetitions = 3 });
        await Expect(tile).ToContainTextAsync("3 contractions");
        await patient.Do(new() { Repetitions = 2 });
        await Expect(tile).ToContainTextAsync("5 contractions");
        await Wait.Until(() => tile.Locator("canvas").EvaluateAsync<bool>("c => c.getContext('2d').getImageData(0, c.height / 2, c.width, 1).data.some(v => v > 0)"), "the envelope is drawn");
        await Expect(tile).ToContainTextAsync("No data");

        site.Kill();
        await tab.Shows("The connection to the server is lost.");
        await Expect(tile).ToContainTextAsync("Not live");
        await tab.Check();

        await site.Run();
        await patient.Reconnect(site);
        await patient.Do(new() { Repetitions = 2 });
        await Expect(tile).ToContainTextAsync("7 contractions");
        await Expect(tab.Page.GetByText("The connection to the server is lost.")).ToHaveCountAsync(0);

        await patient.End();
        await Expect(tile).ToContainTextAsync("Ended");
        await tab.Page.ReloadAsync();
        await Expect(tile).ToContainTextAsync("7 contractions");
        await tab.Button("Clear sensor-1").ClickAsync();
        await tab.Shows("no device is streaming");
    }
}
