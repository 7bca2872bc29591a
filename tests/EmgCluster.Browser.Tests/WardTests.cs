using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Browser.Tests;

public sealed class WardTests(Chromium chromium)
{
    [Fact]
    public async Task With_no_set_up_a_device_gets_a_tile_whose_count_goes_up_and_outlasts_a_restart_and_the_session()
    {
        using var server = await new ServerProcess().Start();
        await using var tab = await chromium.Open(server);
        await tab.Shows("no device is streaming");
        await tab.Check();

        await using var patient = new Patient("sensor-1", ["biceps"]);
        await patient.Connect(server);
        var tile = tab.Tile("sensor-1");
        await patient.Do(new() { Repetitions = 3 });
        await Expect(tile).ToContainTextAsync("3 contractions");
        await patient.Do(new() { Repetitions = 2 });
        await Expect(tile).ToContainTextAsync("5 contractions");
        await Wait.Until(() => tile.Locator("canvas").EvaluateAsync<bool>("c => c.getContext('2d').getImageData(0, c.height / 2, c.width, 1).data.some(v => v > 0)"), "the envelope is drawn");
        await Expect(tile).ToContainTextAsync("No data");

        server.Process.Kill();
        await tab.Shows("The connection to the server is lost.");
        await Expect(tile).ToContainTextAsync("Not live");
        await tab.Check();

        await server.Start();
        await patient.Connect(server);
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

    [Fact]
    public async Task By_keyboard_alone_a_session_is_run_whose_one_good_repetition_of_twelve_is_not_a_good_session()
    {
        using var server = await new ServerProcess().Start();
        await server.Api.Send(HttpMethod.Put, "/api/wards/default/beds/1", new { name = "Bed 1" });
        await server.Api.Send(HttpMethod.Put, "/api/devices/sensor-1", new { ward = "default", bed = "1" });
        await using var tab = await chromium.Open(server);
        await tab.UseDarkTablet();

        await tab.Key(tab.Button("Start session: Bed 1"), "Enter");
        await tab.Key(tab.Field("Person's code"), "P", "7");
        await tab.Key(tab.Field("Sets"), "1");
        await tab.Key(tab.Field("Repetitions"), "1", "2");
        await tab.Key(tab.Field("Effort, % MVC"), "Backspace", "Enter");
        await tab.Shows("Waiting for the signal");
        await tab.Key(tab.Link("Calibrate"), "Enter");
        await Expect(tab.Heading("Calibration")).ToBeVisibleAsync();
        await tab.Shows("Nothing has come from sensor-1 yet.");

        await using var patient = new Patient("sensor-1", ["biceps"]);
        await patient.Connect(server);
        await patient.Do(new() { Repetitions = 11, HoldSeconds = 1 });
        await Expect(tab.Button("Start calibration")).ToBeVisibleAsync();
        await tab.Key(tab.Link("Back to the bed"), "Enter");
        await patient.Do(new() { Repetitions = 1, HoldSeconds = 3 });
        await Expect(tab.Region("Progress")).ToContainTextAsync("1 of 12 good");
        await tab.Shows("11 too brief");
        await tab.Check();

        await tab.Key(tab.Link("Patient view"), "Enter");
        await Wait.Until(() => BarRisesWithAnEffort(tab, patient), "the patient's bar rises");
        await tab.Check();
        await tab.Page.Keyboard.PressAsync("Escape");

        await patient.Do(new() { Repetitions = 0, DurationSeconds = 4, Faults = [new(SimulatedFaultKind.FlatLine, 0, 4)] });
        await tab.Key(tab.Button("Acknowledge: Electrode off"), "Enter");
        await tab.Shows("Electrode off · acknowledged");
        await tab.Key(tab.Button("End session"), "Enter");
        await tab.Key(tab.Page.GetByRole(AriaRole.Dialog).GetByRole(AriaRole.Button, new() { Name = "End session" }), "Enter");
        await Expect(tab.Region("Progress")).ToContainTextAsync("Prescription not met");
    }

    // The samples stop in the middle of the effort, so the bar stays up until they are stale.
    private static async Task<bool> BarRisesWithAnEffort(Tab tab, Patient patient)
    {
        await patient.Do(new() { Repetitions = 1, LeadInSeconds = 0.5, DurationSeconds = 1 });
        return await tab.Page.Locator(".effort-fill").EvaluateAsync<bool>("async fill => { await new Promise(done => setTimeout(done, 300)); return fill.getBoundingClientRect().height > fill.offsetHeight / 4 }");
    }
}
