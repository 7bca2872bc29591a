using static System.Net.Http.HttpMethod;

namespace EmgCluster.Server.Tests.Wards;

public class RegisterTests(SharedServer shared)
{
    [Fact]
    public async Task Beds_are_paged_with_their_devices_and_names_stay_text()
    {
        const string Name = "=1+1 <b>'Ünï'</b> \"; DROP TABLE beds";
        using var bedside = await Bedside.SetUp(await shared.Get());
        var (api, ward) = (bedside.Api, $"/api/wards/{bedside.Ward}");
        await api.Send(Put, ward, new { name = Name, kind = "study" });
        await api.Send(Put, $"{ward}/beds/b2", new { name = Name });

        var first = await api.Get($"{ward}/beds?limit=1");
        var second = await api.Get($"{ward}/beds?limit=1&cursor={first["next"]}");

        Assert.Equal($"{Name} study", (await api.Get(ward)).Show("name", "kind"));
        Assert.Equal(bedside.Device.Id, (string?)Assert.Single(first["items"]![0]!["devices"]!.AsArray()));
        Assert.Equal(Name, Assert.Single(second.Each("name")));
        Assert.Null(second["next"]);
    }

    [Fact]
    public async Task Streaming_device_is_listed_unplaced_and_takes_its_session_to_its_bed()
    {
        var server = await shared.Get();
        using var bedside = await Bedside.SetUp(server);
        using var device = await server.Connect();
        await device.Play(TestSignal.Exercise(), to: 1000);

        var seen = (await server.Api.Get("/api/devices?placed=false&limit=1000"))["items"]!.AsArray().Single(item => (string?)item!["id"] == device.Id)!;
        await server.Api.Send(Put, $"/api/devices/{device.Id}", new { ward = bedside.Ward, bed = Bedside.Bed });

        Assert.Equal("default false", seen.Show("ward", "placed"));
        Assert.Equal("left uV 1000", seen["channels"]![0].Show("name", "unit", "rate"));
        Assert.Equal($"{bedside.Ward} b1 true", (await server.Api.Get($"/api/sessions/{seen["session"]}")).Show("ward", "bed", "automatic"));
        Assert.Equal(2, (await server.Api.Get($"/api/devices?ward={bedside.Ward}&bed=b1")).Each("id").Length);
    }

    [Fact]
    public async Task Ward_is_removed_only_once_it_is_empty()
    {
        using var bedside = await Bedside.SetUp(await shared.Get());
        var (api, ward) = (bedside.Api, $"/api/wards/{bedside.Ward}");

        await api.Send(Delete, $"{ward}/beds/b1");
        Assert.Equal($"{bedside.Ward} -", (await api.Get($"/api/devices/{bedside.Device.Id}")).Show("ward", "bed"));
        await api.Send(Delete, $"/api/devices/{bedside.Device.Id}");
        await api.AssertRefused(409, "still has", Delete, ward);
        await api.Send(Put, $"/api/people/{bedside.Person}", new { ward = "default" });
        await api.Send(Delete, ward);

        await api.AssertRefused(404, "no ward", Get, ward);
        await api.AssertRefused(409, "default ward", Delete, "/api/wards/default");
        Assert.Contains(bedside.Person, (await api.Get("/api/people?ward=default&limit=1000")).Each("code"));
    }

    [Fact]
    public async Task Bad_entries_are_refused_with_their_cause()
    {
        using var bedside = await Bedside.SetUp(await shared.Get());
        var (api, ward) = (bedside.Api, bedside.Ward);

        await api.AssertRefused(400, "101 characters", Put, $"/api/wards/{ward}", new { name = new string('x', 101) });
        await api.AssertRefused(400, "control character", Put, $"/api/wards/{ward}/beds/b1", new { name = "a\0b" });
        await api.AssertRefused(400, "ward or study", Put, $"/api/wards/{ward}", new { kind = "clinic" });
        await api.AssertRefused(400, "nmae", Put, $"/api/wards/{ward}", new { nmae = "North" });
        await api.AssertRefused(400, "letters, digits", Post, "/api/people", new { code = "Jane Doe", ward });
        await api.AssertRefused(400, "no ward", Post, "/api/people", new { code = "p1", ward = "nowhere" });
        await api.AssertRefused(409, "taken", Post, "/api/people", new { code = bedside.Person, ward = "default" });
        await api.AssertRefused(400, "no bed", Put, $"/api/devices/{bedside.Device.Id}", new { ward, bed = "b9" });
        await api.AssertRefused(404, "neither streamed", Get, "/api/devices/unheard-of");
    }
}
