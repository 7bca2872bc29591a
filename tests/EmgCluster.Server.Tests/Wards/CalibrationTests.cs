using System.Text.Json.Nodes;
using EmgCluster.Protocol;
using EmgCluster.Recordings.Simulation;
using static System.Net.Http.HttpMethod;

namespace EmgCluster.Server.Tests.Wards;

public class CalibrationTests(SharedServer shared)
{
    private static readonly SimulationOptions Rest = new() { Repetitions = 0, DurationSeconds = 3 }, Efforts = new() { Repetitions = 3, Effort = 1, HoldSeconds = 3, Variability = 0 };

    [Fact]
    public async Task Efforts_give_the_mvc_and_are_no_repetitions()
    {
        using var bedside = await Started(new { sets = 1, repetitions = 3, mvcPercent = 50 });

        var attempt = await Attempt(bedside, Efforts);
        var accepted = await bedside.Api.Post($"{bedside.Session}/calibration/accept");
        await bedside.Play(Bedside.Repetitions(2));

        var (measured, channel) = (attempt["channels"]![0]!, (await bedside.Status())["channels"]![0]!);
        Assert.Equal(3, attempt["steps"].Each("kind").Count(kind => kind == "effort"));
        Assert.Equal((3, 0), (measured["efforts"]!.AsArray().Count, measured["reasonsToRepeat"]!.AsArray().Count));
        Assert.InRange((double)measured["mvc"]!, 550, 850);
        Assert.Equal("inProgress 0", accepted["progress"].Show("outcome", "done"));
        Assert.Null(accepted["calibration"]);
        Assert.Equal($"{measured["mvc"]} measured 5 2 2", channel.Show("mvc", "mvcSource", "contractionCount", "repetitions", "goodRepetitions"));

        await bedside.End();
        var again = (await bedside.Api.Post($"{bedside.Session}/analyses", new { }))["id"];
        foreach (var query in new[] { "", $"?analysis={again}" })
        {
            var reported = (await bedside.Api.Get($"{bedside.Session}/report{query}"))["channels"]![0]!;
            Assert.Equal("2 2", reported.Show("contractionCount", "goodCount"));
            Assert.Equal([true, true, true, null, null], reported["contractions"]!.AsArray().Select(contraction => (bool?)contraction!["calibration"]));
        }
    }

    [Fact]
    public async Task Calibration_is_kept_for_the_person_and_muscle_in_any_unit()
    {
        using var bedside = await Started();
        var mvc = (double)(await Attempt(bedside, Efforts, Efforts with { Effort = 0.5 }))["channels"]![0]!["mvc"]!;
        var calibratedAt = (await bedside.Api.Post($"{bedside.Session}/calibration/accept"))["channels"]![0]!["calibratedAt"];
        await bedside.End();
        var (device, stranger) = (bedside.Device.Id, TestServer.NewId());
        await bedside.Api.Post("/api/people", new { code = stranger, ward = bedside.Ward });

        await bedside.Start(channels:
        [
            new { device, channel = "volts", muscle = "biceps", side = "left" },
            new { device, channel = "counts", muscle = "biceps", side = "right" },
            new { device, channel = "other", muscle = "triceps", side = "left" },
        ]);
        await bedside.Device.Send(new Frame { Stream = "s2", First = 0, Rate = 2000, Channels = ["volts", "counts", "other"], Units = ["mV", null, "uV"], Samples = new float[30] });
        await Wait.Until(() => bedside.Device.Acks.Any(ack => ack.Stream == "s2"), "the frame is acknowledged");
        var channels = (await bedside.Status())["channels"]!;

        Assert.Equal(mvc / 1000, (double)channels[0]!["mvc"]!, 9);
        Assert.Equal([(string)calibratedAt!, "-", "-"], channels.Each("calibratedAt"));
        Assert.Equal(["-", "-", "-"], (await bedside.Change(new { person = stranger }))["channels"].Each("mvc"));
        Assert.Equal(["right", "left"], (await bedside.Api.Get($"/api/people/{bedside.Person}/calibrations")).Each("side"));
    }

    [Fact]
    public async Task Calibration_follows_a_session_that_was_given_to_the_wrong_person()
    {
        using var bedside = await Started();
        var right = TestServer.NewId();
        await bedside.Api.Post("/api/people", new { code = right, ward = bedside.Ward });
        await Attempt(bedside, Efforts);
        await bedside.Api.Post($"{bedside.Session}/calibration/accept");
        await bedside.End();

        await bedside.Change(new { person = right });

        Assert.Empty((await bedside.Api.Get($"/api/people/{bedside.Person}/calibrations")).Each("mvc"));
        Assert.Equal(2, (await bedside.Api.Get($"/api/people/{right}/calibrations")).Each("mvc").Length);
    }

    [Fact]
    public async Task Poor_efforts_are_to_be_repeated_unless_forced()
    {
        using var bedside = await Started();
        var path = $"{bedside.Session}/calibration";

        await Attempt(bedside, Rest);
        await bedside.Api.AssertRefused(409, "No effort stands out", Post, $"{path}/accept", new { force = true });
        await Attempt(bedside, Efforts with { Repetitions = 1 });
        await bedside.Api.AssertRefused(409, "1 full effort", Post, $"{path}/accept");
        var forced = await bedside.Api.Post($"{path}/accept", new { force = true });

        Assert.Equal("measured 0", forced["channels"]![1].Show("mvcSource", "repetitions"));
        await bedside.Api.AssertRefused(404, "no calibration", Get, path);
    }

    [Fact]
    public async Task Cancelled_or_forgotten_attempt_lets_repetitions_count_again()
    {
        using var bedside = await Started();
        var path = $"{bedside.Session}/calibration";

        await bedside.Api.Post(path);
        await bedside.Api.AssertRefused(409, "still recording", Post, $"{path}/accept");
        await bedside.Api.Send(Delete, path);
        await bedside.Play(Bedside.Repetitions(1));
        await bedside.Api.Post(path);
        await bedside.Play(Rest with { DurationSeconds = 120 });
        await bedside.Play(Bedside.Repetitions(2));

        var status = await bedside.Status();
        Assert.Equal(("finished", 3), ((string?)status["calibration"], (int)status["channels"]![0]!["repetitions"]!));
    }

    [Fact]
    public async Task Calibration_needs_signal()
    {
        using var bedside = await Bedside.SetUp(await shared.Get());
        await bedside.Start();
        var path = $"{bedside.Session}/calibration";

        await bedside.Api.AssertRefused(409, "streaming", Post, path);
        await bedside.Play(Rest);
        await bedside.Api.AssertRefused(409, "channel c", Post, path, new { channels = new[] { new { device = bedside.Device.Id, channel = "c" } } });
        await bedside.Api.Post(path, new { channels = new[] { new { device = bedside.Device.Id, channel = "b" } } });

        Assert.Equal("b -", Assert.Single((await bedside.Api.Post($"{path}/finish"))["channels"]!.AsArray()).Show("channel", "mvc"));
    }

    private static async Task<JsonNode> Attempt(Bedside bedside, SimulationOptions a, SimulationOptions? b = null)
    {
        Assert.Equal("recording", (string?)(await bedside.Api.Post($"{bedside.Session}/calibration"))["state"]);
        await bedside.Play(a, b);
        return await bedside.Api.Post($"{bedside.Session}/calibration/finish");
    }

    private async Task<Bedside> Started(object? prescription = null)
    {
        var bedside = await Bedside.SetUp(await shared.Get());
        await bedside.Start(prescription);
        await bedside.Play(Rest);
        return bedside;
    }
}
