using Microsoft.Data.Sqlite;

namespace EmgCluster.Browser.Tests;

public sealed class PrivacyTests(Chromium chromium)
{
    private const string Person = "P-0412", SignInHeading = "Sign in to EmgCluster";

    [Fact]
    public async Task Signing_out_with_no_network_clears_every_tab_and_the_address_and_holds_when_the_network_is_back()
    {
        using var server = new ServerProcess("--auth");
        var (token, session) = await Prepare(server);
        await using var tab = await chromium.Open(server);
        await tab.SignIn(token);
        await Go(tab, $"#/sessions/{session}");
        var print = await tab.Page.RunAndWaitForPopupAsync(() => tab.Link("Printable report").ClickAsync());
        await Expect(print.Locator("body")).ToContainTextAsync(Person);
        var sleeper = await tab.OpenBeside();
        await Go(sleeper, $"#/people/{Person}");
        await Expect(sleeper.Heading(Person)).ToBeVisibleAsync();
        var sleep = await sleeper.Page.Context.NewCDPSessionAsync(sleeper.Page);
        await sleep.SendAsync("Page.setWebLifecycleState", new() { ["state"] = "frozen" });

        await tab.Page.Context.SetOfflineAsync(true);
        await tab.Button("Sign out").ClickAsync();

        await Expect(tab.Heading(SignInHeading)).ToBeVisibleAsync();
        await sleep.SendAsync("Page.setWebLifecycleState", new() { ["state"] = "active" });
        foreach (var page in new[] { tab.Page, sleeper.Page, print })
        {
            await Expect(page.Locator("html")).Not.ToContainTextAsync(Person);
            await Expect(page).ToHaveURLAsync(server.Url.ToString());
        }

        await tab.Page.Context.SetOfflineAsync(false);
        await tab.Page.ReloadAsync();
        await Expect(tab.Heading(SignInHeading)).ToBeVisibleAsync();
        await Wait.Until(async () => (await tab.Page.Context.CookiesAsync()).Count == 0, "the server has ended the sign-in");
        await tab.SignIn(token);
        await Expect(tab.Button("Sign out")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task An_admin_gives_out_a_token_sees_on_a_phone_what_it_saw_erases_a_person_from_its_screen_and_revokes_it()
    {
        using var server = new ServerProcess("--auth");
        var (token, session) = await Prepare(server);
        await using var admin = await chromium.Open(server);
        await using var viewer = await chromium.Open(server);
        await admin.SignIn(token);
        await admin.Link("Set-up").ClickAsync();
        await admin.Shows("Id east");
        await admin.Button("Make a token").ClickAsync();
        await admin.Field("Role").SelectOptionAsync("viewer");
        await admin.Field("Name").FillAsync("viewer-1");
        await admin.Check();
        await admin.Button("Make").ClickAsync();
        await viewer.SignIn(await admin.Page.Locator(".secret").InnerTextAsync());
        await admin.Submit("Done");

        await Go(viewer, $"#/live/{session}/calibration");
        await Expect(viewer.Heading("This takes the clinician role")).ToBeVisibleAsync();
        await Go(viewer, $"#/sessions/{session}");
        await viewer.Shows(Person);
        var ward = await viewer.OpenBeside();
        await ward.Shows(Person);

        await admin.Page.SetViewportSizeAsync(360, 740);
        await Go(admin, $"#/people/{Person}");
        await admin.Link("Who saw their data").ClickAsync();
        await admin.Field("Who").FillAsync("viewer-1");
        await Expect(admin.Region("Audit trail")).Not.ToContainTextAsync("admin-1");
        await Expect(admin.Region("Audit trail")).ToContainTextAsync("Read a session's report");
        await Expect(admin.Region("Audit trail")).ToContainTextAsync("Watched live");
        Assert.False(await admin.Region("Audit trail").EvaluateAsync<bool>("table => table.scrollWidth > table.clientWidth"));
        await admin.Check();

        await Go(admin, $"#/people/{Person}");
        await admin.Button("Erase").ClickAsync();
        await Expect(admin.Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("Their session at Bed 1 is under way, and will stop.");
        await admin.Field("Type the code to confirm").FillAsync(Person);
        await admin.Submit("Erase for good");
        await viewer.Shows("There is no such session");
        await Task.WhenAll(new[] { viewer, ward }.Select(tab => Expect(tab.Page.Locator("html")).Not.ToContainTextAsync(Person)));

        await admin.Link("Set-up").ClickAsync();
        await admin.Button("Revoke the token of viewer-1").ClickAsync();
        await admin.Submit("Revoke");
        await Expect(viewer.Heading(SignInHeading)).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_token_for_a_ward_that_does_not_exist_says_so_to_its_holder_and_to_an_admin()
    {
        const string Notice = "Your sign-in is for no ward that exists.";
        using var server = new ServerProcess("--auth");
        var early = await server.Token("--name", "west-1", "--role", "clinician", "--ward", "west");
        var (token, _) = await Prepare(server);
        await using var holder = await chromium.Open(server);
        await holder.SignIn(early);
        await holder.Shows($"{Notice} It names west.");
        await holder.Check();

        await using var admin = await chromium.Open(server);
        await admin.SignIn(token);
        await admin.Link("Set-up").ClickAsync();
        await admin.Shows("west (no such ward)");
        await admin.Button("Add a ward").ClickAsync();
        await admin.Page.GetByRole(AriaRole.Dialog).GetByLabel("Name").FillAsync("West");
        await admin.Submit("Add");

        await Expect(admin.Region("Access tokens")).Not.ToContainTextAsync("no such ward");
        await holder.Link("Set-up").ClickAsync();
        await Expect(holder.Heading("West")).ToBeVisibleAsync();
        await Expect(holder.Page.GetByText(Notice)).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_ward_edits_its_session_of_a_person_who_has_moved_on_and_is_told_when_nothing_is_saved()
    {
        using var server = new ServerProcess("--auth");
        var (token, session) = await Prepare(server);
        using var api = new ApiClient(server.Url, token);
        await api.Post($"/api/sessions/{session}/end");
        await api.Send(HttpMethod.Put, $"/api/people/{Person}", new { ward = "default" });
        await using var tab = await chromium.Open(server);
        await tab.SignIn(
            (string)(await api.Post("/api/tokens", new { name = "east-1", role = "clinician", wards = new[] { "east" } }))["secret"]!);
        await Go(tab, $"#/sessions/{session}");

        await tab.Button("Edit session").ClickAsync();
        await tab.Field("Bed").SelectOptionAsync("");
        await tab.Submit("Save");
        await tab.Link(Person).ClickAsync();

        Assert.Null((await api.Get($"/api/sessions/{session}"))["bed"]);
        await Expect(tab.Region("Sessions in your wards").GetByRole(AriaRole.Link)).ToHaveCountAsync(1);

        await using (var holder = new SqliteConnection($"Data Source={Path.Combine(server.Data, "emg.db")};Pooling=False"))
        {
            await holder.OpenAsync();
            await using var holdingTheLock = await holder.BeginTransactionAsync();
            var refused = api.Try(HttpMethod.Put, "/api/wards/west", new { });
            await tab.Shows("Samples are not being saved");
            await tab.Check();
            await refused;
        }

        await Expect(tab.Page.GetByRole(AriaRole.Main)).Not.ToContainTextAsync("Samples are not being saved");
    }

    /// <summary>Starts the server with one person in an open session. Returns an admin's token, and the session.</summary>
    private static async Task<(string Token, string Session)> Prepare(ServerProcess server)
    {
        var token = await server.Token("--name", "admin-1", "--role", "admin");
        await server.Start();
        using var api = new ApiClient(server.Url, token);
        await api.Send(HttpMethod.Put, "/api/wards/east", new { name = "East ward" });
        await api.Send(HttpMethod.Put, "/api/wards/east/beds/1", new { name = "Bed 1" });
        await api.Post("/api/people", new { code = Person, ward = "east" });
        var session = await api.Post("/api/sessions", new { ward = "east", bed = "1", person = Person, devices = new[] { "sensor-1" } });
        return (token, (string)session["id"]!);
    }

    private static async Task Go(Tab tab, string place)
    {
        await Expect(tab.Button("Sign out")).ToBeVisibleAsync();
        await tab.Page.EvaluateAsync("place => location.hash = place", place);
    }
}
