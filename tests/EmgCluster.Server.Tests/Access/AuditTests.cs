using EmgCluster.Server.Access;
using EmgCluster.Storage.Databases;

namespace EmgCluster.Server.Tests.Access;

public sealed class AuditTests(GuardedServer guarded)
{
    [Fact]
    public async Task Trail_tells_who_read_exported_changed_erased_and_was_refused_what()
    {
        var server = await guarded.Get();
        var (ward, other) = (await TestWard.Make(server), await TestWard.Make(server));
        var token = await server.Issue(Role.Admin, ward.Id);
        using ApiClient browser = await server.SignIn(token), auditor = await server.As(Role.Admin);
        var session = $"/api/sessions/{ward.Session}";

        await browser.Get($"{session}/report");
        await browser.Get($"{session}/report");
        await browser.Get($"{session}/export?format=json");
        await browser.Try(HttpMethod.Get, $"/api/sessions/{other.Session}");
        await browser.Try(HttpMethod.Post, $"{session}/notes", new { text = "" });
        await browser.Post($"{session}/end");
        await browser.Send(HttpMethod.Delete, $"/api/people/{ward.Person}");

        var trail = (await auditor.Get($"/api/audit?who={token.Credential.Name}"))["items"]!.AsArray().Reverse().ToList();
        Assert.Equal(
            [
                $"signIn POST /auth/sign-in {ward.Id} done",
                $"read GET {session}/report {ward.Id} done",
                $"export GET {session}/export?format=json {ward.Id} done",
                $"read GET /api/sessions/{other.Session} {other.Id} refused",
                $"change POST {session}/notes {ward.Id} failed",
                $"change POST {session}/end {ward.Id} done",
                $"erase DELETE /api/people/{ward.Person} {ward.Id} done",
            ],
            trail.Select(entry => $"{entry!["action"]} {entry["target"]} {entry["ward"]} {entry["outcome"]}"));
        Assert.All(trail, entry => Assert.Equal(token.Credential.Id, (string?)entry!["credential"]));
    }

    [Fact]
    public async Task Nothing_is_read_or_changed_that_the_trail_cannot_record()
    {
        var server = await guarded.Get();
        var ward = await TestWard.Make(server);
        using ApiClient unrecorded = server.As(await server.Issue(Role.Admin.Token("unrecorded"))), other = await server.As(Role.Viewer);
        await server.Service<Database>().WriteAsync(new Statement("CREATE TRIGGER unwritable BEFORE INSERT ON audit WHEN NEW.who = 'unrecorded' BEGIN SELECT RAISE(ABORT, 'full'); END"));

        await Assert.ThrowsAsync<HttpRequestException>(() => unrecorded.Get($"/api/people/{ward.Person}"));
        Assert.Equal(503, (await unrecorded.Try(HttpMethod.Delete, $"/api/people/{ward.Person}")).Status);

        Assert.Equal(ward.Id, (string?)(await other.Get($"/api/people/{ward.Person}"))["ward"]);
    }

    [Fact]
    public async Task Entry_names_what_was_made_and_the_trail_comes_in_pages()
    {
        var server = await guarded.Get();
        var ward = await TestWard.Make(server);
        using var admin = await server.As(Role.Admin, ward.Id);

        var first = await admin.Get("/api/audit?action=change&limit=1");
        var rest = await admin.Get($"/api/audit?action=change&cursor={first["next"]}");

        Assert.Equal($"POST /api/sessions -> /api/sessions/{ward.Session}", (string?)first["items"]![0]!["target"]);
        Assert.Contains($"PUT /api/wards/{ward.Id}", rest["items"]!.AsArray().Select(entry => (string?)entry!["target"]));
        Assert.Equal(400, (await admin.Try(HttpMethod.Get, "/api/audit?action=other")).Status);
    }
}
