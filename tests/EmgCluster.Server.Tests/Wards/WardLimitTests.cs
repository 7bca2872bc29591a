using EmgCluster.Server.Access;
using EmgCluster.Storage.Access;
using static System.Net.Http.HttpMethod;

namespace EmgCluster.Server.Tests.Wards;

public class WardLimitTests
{
    [Fact]
    public async Task Clinician_reaches_no_other_ward_through_a_body_or_a_list()
    {
        await using var server = await TestServer.Start(options => options with { Access = new() { Required = true } });
        var credentials = server.Service<CredentialStore>();
        using var admin = new ApiClient(server.Server.Url, (await credentials.IssueAsync(Role.Admin.Token("admin"))).Secret);
        using var north = new ApiClient(server.Server.Url, (await credentials.IssueAsync(Role.Clinician.Token("nurse", ["north"]))).Secret);
        foreach (var ward in new[] { "north", "south" })
        {
            await admin.Send(Put, $"/api/wards/{ward}");
            await admin.Send(Put, $"/api/wards/{ward}/beds/b1");
            await admin.Send(Put, $"/api/devices/{ward}-1", new { ward, bed = "b1" });
            await admin.Post("/api/people", new { code = $"{ward}-p", ward });
        }

        var session = $"/api/sessions/{(await north.Post("/api/sessions", new { ward = "north", bed = "b1" }))["id"]}";
        string[] theirs = ["south-1"], unplaced = ["unplaced"];
        (HttpMethod Method, string Path, object Body)[] reaches =
        [
            (Post, "/api/sessions", new { ward = "south", bed = "b1" }),
            (Post, "/api/sessions", new { ward = "north", devices = theirs }),
            (Post, "/api/sessions", new { ward = "north", devices = unplaced }),
            (Patch, session, new { ward = "south" }),
            (Patch, session, new { person = "south-p" }),
            (Patch, session, new { devices = theirs }),
            (Put, "/api/devices/south-1", new { ward = "north" }),
            (Put, "/api/devices/north-1", new { ward = "south" }),
            (Put, "/api/people/south-p", new { ward = "north" }),
            (Put, "/api/people/north-p", new { ward = "south" }),
            (Post, "/api/people", new { code = "new", ward = "south" }),
        ];
        foreach (var (method, path, body) in reaches)
        {
            await north.AssertRefused(403, "not one of yours", method, path, body);
        }

        Assert.Equal("north", Assert.Single((await north.Get("/api/wards")).Each("id")));
        Assert.Equal("north-1", Assert.Single((await north.Get("/api/devices")).Each("id")));
        Assert.Equal("north-p", Assert.Single((await north.Get("/api/people")).Each("code")));
    }
}
