using System.Net.Http.Json;
using EmgCluster.Server.Access;

namespace EmgCluster.Server.Tests.Access;

public sealed class BrowserTests(SharedServer shared, GuardedServer guarded)
{
    [Theory]
    [InlineData("Host", "rebound.example", 403)]
    [InlineData("Host", "localhost.example", 403)]
    [InlineData("Host", "127.0.0.1.example:5080", 403)]
    [InlineData("Host", "localhost:9000", 200)]
    [InlineData("Host", "[::1]:9000", 200)]
    [InlineData("Origin", "https://other.example", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Origin", null, 200)]
    public async Task Without_auth_a_foreign_host_or_origin_is_refused(string header, string? value, int status)
    {
        var server = await shared.Get();

        using var response = await Get(server.Api, "/api/sessions", header, value ?? server.Server.Url.GetLeftPart(UriPartial.Authority));

        Assert.Equal(status, (int)response.StatusCode);
    }

    [Fact]
    public async Task Without_auth_the_caller_may_do_anything_and_has_no_name() =>
        Assert.Equal("""{"auth":false,"name":null,"role":"admin","wards":null}""", (await (await shared.Get()).Api.Get("/api/me")).ToJsonString());

    [Fact]
    public async Task With_auth_any_host_will_do_and_only_named_origins()
    {
        var server = await guarded.Get();
        using var browser = await server.SignIn(await server.Issue(Role.Viewer));
        using var program = await server.As(Role.Viewer);

        using var named = await Get(program, "/api/me", "Host", "emg.example");
        using var foreign = await Get(browser, "/api/me", "Origin", "https://other.example");
        using var allowed = await Get(program, "/api/me", "Origin", GuardedServer.AllowedOrigin);

        Assert.Equal((200, 403, 200), ((int)named.StatusCode, (int)foreign.StatusCode, (int)allowed.StatusCode));
        Assert.Equal([GuardedServer.AllowedOrigin], allowed.Headers.GetValues("Access-Control-Allow-Origin"));
        Assert.False(allowed.Headers.Contains("Access-Control-Allow-Credentials"));
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/api/sessions")]
    [InlineData("/api/sessions/none")]
    [InlineData("/nowhere")]
    public async Task Every_answer_has_the_security_headers(string path)
    {
        using var response = await (await shared.Get()).Api.Http.GetAsync(path);

        var policy = response.Headers.GetValues("Content-Security-Policy").Single();
        Assert.StartsWith("default-src 'self';", policy, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"\*|https?:|script-src", policy);
        Assert.Equal(["nosniff"], response.Headers.GetValues("X-Content-Type-Options"));
        Assert.Equal(path != "/", response.Headers.CacheControl!.NoStore);
    }

    [Fact]
    public async Task Cookie_is_hidden_from_scripts_is_no_token_and_is_dead_after_signing_out()
    {
        var server = await guarded.Get();
        var token = await server.Issue(Role.Clinician.Token("Ada", ["east"]));
        using ApiClient browser = new(server.Server.Url), copy = new(server.Server.Url);

        using var signIn = await browser.Http.PostAsJsonAsync("/auth/sign-in", new { token = $" {token.Secret}\n" });
        var cookie = signIn.Headers.GetValues("Set-Cookie").Single();
        var secret = cookie.Split('=', ';')[1];
        using var bearer = new ApiClient(server.Server.Url, secret);
        copy.Http.DefaultRequestHeaders.Add("Cookie", cookie.Split(';')[0]);

        Assert.EndsWith("samesite=strict; httponly", cookie, StringComparison.Ordinal);
        Assert.NotEqual(token.Secret, secret);
        Assert.Equal("""{"auth":true,"name":"Ada","role":"clinician","wards":["east"]}""", (await copy.Get("/api/me")).ToJsonString());
        Assert.Equal(401, (await bearer.Try(HttpMethod.Get, "/api/me")).Status);
        foreach (var wrong in new[] { secret, "", null, (await server.Issue(Roles.GatewayToken("d1"))).Secret })
        {
            Assert.Equal(401, (await server.Api.Try(HttpMethod.Post, "/auth/sign-in", new { token = wrong })).Status);
        }

        await browser.Post("/auth/sign-out");
        Assert.Equal(401, (await copy.Try(HttpMethod.Get, "/api/me")).Status);
    }

    private static async Task<HttpResponseMessage> Get(ApiClient client, string path, string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { { header, value } } };
        return await client.Http.SendAsync(request);
    }
}
