using EmgCluster.Analysis;
using static System.Net.Http.HttpMethod;

namespace EmgCluster.Server.Tests.Wards;

public class SessionControlTests(SharedServer shared)
{
    [Fact]
    public async Task Two_devices_join_one_session_and_run_with_its_settings()
    {
        var (server, signal) = (await shared.Get(), TestSignal.Exercise());
        using var bedside = await Bedside.SetUp(server);
        using var second = await server.Connect();
        var id = (await server.Api.Post("/api/sessions", new { ward = bedside.Ward, devices = new[] { bedside.Device.Id, second.Id }, settings = new { highPassHz = 40 } }))["id"];

        await bedside.Device.Play(signal);
        await second.Play(TestSignal.Exercise(2, 2, "calf"));
        var ended = await server.Api.Post($"/api/sessions/{id}/end");

        var offline = signal.Offline(new AnalysisSettings { HighPassHz = 40 })["channels"]![0]!;
        Assert.Equal("closed", (string?)ended["state"]);
        Assert.Equal(["4", "4", "2"], ended["channels"].Each("repetitions"));
        Assert.Equal(offline.ToJsonString(), (await server.Api.Get($"/api/sessions/{id}/report"))["channels"]![0]!.ToJsonString());
        Assert.Equal(bedside.Ward, (string?)(await server.Api.Get($"/api/devices/{second.Id}"))["ward"]);
    }

    [Fact]
    public async Task Starting_takes_a_streaming_device_from_its_automatic_session()
    {
        using var bedside = await Bedside.SetUp(await shared.Get());
        await bedside.Play(Bedside.Repetitions(2));

        await bedside.Start();
        await bedside.Play(Bedside.Repetitions(3));

        Assert.Equal(["open", "closed"], (await bedside.Api.SessionsOf(bedside.Device.Id)).Each("state"));
        Assert.Equal("3 Biceps left", (await bedside.Status())["channels"]![0].Show("repetitions", "muscle", "side"));
    }

    [Fact]
    public async Task Assigned_session_keeps_what_it_has_and_outlasts_its_stream()
    {
        var (server, signal) = (await shared.Get(), TestSignal.Exercise());
        using var bedside = await Bedside.SetUp(server);
        using var device = await server.Connect();
        await device.Play(signal, to: 6000);
        var path = $"/api/sessions/{await server.Api.SessionOf(device.Id, "open")}";

        await server.Api.Send(Patch, path, new { ward = bedside.Ward, bed = Bedside.Bed, person = bedside.Person, prescription = new { sets = 2, repetitions = 4 } });
        await device.Play(signal, from: 6000);
        await device.Play(signal with { Stream = "s2" });

        var status = await server.Api.Get(path);
        Assert.Equal($"open false {bedside.Person}", status.Show("state", "automatic", "person"));
        Assert.Equal("met 8 2 4", status["progress"].Show("outcome", "done", "set", "repetition"));
    }

    [Fact]
    public async Task Change_leaves_what_it_does_not_name_and_changes_at_once_all_hold()
    {
        using var bedside = await Bedside.SetUp(await shared.Get());
        await bedside.Start(new { sets = 3, repetitions = 4, holdSeconds = 2 });

        await Task.WhenAll(bedside.Change(new { settings = new { highPassHz = 30 } }), bedside.Change(new { settings = new { lowPassHz = 400 } }), bedside.Change(new { bed = (string?)null }));
        var plan = await bedside.Api.Get($"{bedside.Session}/plan");
        await bedside.Change(plan);

        Assert.Equal($"- {bedside.Person}", plan.Show("bed", "person"));
        Assert.Equal("30 400 2 -", plan["settings"].Show("highPassHz", "lowPassHz", "targetSeconds", "targetMvcPercent"));
        Assert.Equal(plan.ToJsonString(), (await bedside.Api.Get($"{bedside.Session}/plan")).ToJsonString());
        Assert.Null((await bedside.Change(new { prescription = (object?)null }))["progress"]);
    }

    [Fact]
    public async Task Device_that_is_taken_out_goes_on_in_a_session_of_its_own()
    {
        using var bedside = await Bedside.SetUp(await shared.Get());
        await bedside.Start();
        await bedside.Play(Bedside.Repetitions(2));

        await bedside.Change(new { devices = new[] { TestServer.NewId() } });
        await bedside.Play(Bedside.Repetitions(3));

        Assert.Equal("2 false Biceps", (await bedside.Status())["channels"]![0].Show("repetitions", "prescribed", "muscle"));
        Assert.Equal(["true", "false"], (await bedside.Api.SessionsOf(bedside.Device.Id)).Each("automatic"));
    }

    [Fact]
    public async Task Ended_session_takes_notes_and_names_but_nothing_that_changes_its_report()
    {
        const string Note = "=SUM(A1)\n<script>alert(1)</script>";
        using var bedside = await Bedside.SetUp(await shared.Get());
        await bedside.Start();
        await bedside.Play(Bedside.Repetitions(2));
        await bedside.Api.Post($"{bedside.Session}/notes", new { text = Note });
        await bedside.End();

        await bedside.Api.Post($"{bedside.Session}/notes", new { text = "Sore afterwards." });
        var renamed = await bedside.Change(new { channels = bedside.Channels(muscle: "Triceps") });

        var first = await bedside.Api.Get($"{bedside.Session}/notes?limit=1");
        Assert.Equal(Note, Assert.Single(first.Each("text")));
        Assert.Equal("Sore afterwards.", Assert.Single((await bedside.Api.Get($"{bedside.Session}/notes?cursor={first["next"]}")).Each("text")));
        Assert.Equal("Triceps", (string?)renamed["symmetry"]![0]!["muscle"]);
        Assert.Equal("closed", (string?)(await bedside.End())["state"]);
        await bedside.Api.AssertRefused(409, "has ended", Patch, bedside.Session, new { channels = bedside.Channels(mvc: 100) });
        await bedside.Api.AssertRefused(409, "has ended", Patch, bedside.Session, new { settings = new { highPassHz = 30 } });
    }

    [Fact]
    public async Task Bad_plans_are_refused_with_their_cause_and_change_nothing()
    {
        var server = await shared.Get();
        using Bedside bedside = await Bedside.SetUp(server), other = await Bedside.SetUp(server);
        var before = await bedside.Start();
        var (api, ward, device) = (server.Api, bedside.Ward, bedside.Device.Id);

        await api.AssertRefused(409, "Bed b1", Post, "/api/sessions", new { ward, bed = Bedside.Bed });
        await api.AssertRefused(409, "another open session", Post, "/api/sessions", new { ward, devices = new[] { device } });
        await api.AssertRefused(400, "needs a device", Post, "/api/sessions", new { ward });
        await api.AssertRefused(409, "open session", Put, $"/api/devices/{device}", new { ward = other.Ward });
        await api.AssertRefused(409, "open session", Delete, $"/api/wards/{ward}/beds/b1");
        await api.AssertRefused(400, "2001 characters", Post, $"{bedside.Session}/notes", new { text = new string('x', 2001) });
        (int Status, string Cause, object Change)[] changes =
        [
            (409, "is in ward", new { devices = new[] { other.Device.Id } }),
            (400, "belongs to ward", new { person = other.Person }),
            (400, "nobody", new { person = "nobody" }),
            (400, "prescription.repetitions", new { prescription = new { sets = 3 } }),
            (400, "holdSecs", new { prescription = new { sets = 3, repetitions = 4, holdSecs = 2 } }),
            (400, "whole recording", new { settings = new { detector = "dual" } }),
            (400, "hiPass", new { settings = new { hiPass = 30 } }),
            (400, "left or right", new { channels = new[] { new { device, channel = "a", side = "up" } } }),
            (400, "twice", new { channels = bedside.Channels().Concat(bedside.Channels()) }),
            (400, "not one of the session's devices", new { channels = other.Channels() }),
            (400, "null", new { channels = new object?[] { null } }),
        ];
        foreach (var (status, cause, change) in changes)
        {
            await api.AssertRefused(status, cause, Patch, bedside.Session, change);
        }

        Assert.Equal(before.Show("person", "devices", "prescription"), (await bedside.Status()).Show("person", "devices", "prescription"));
    }
}
