using EmgCluster.Server.Access;
using EmgCluster.Server.Tests.Access;
using EmgCluster.Storage.Access;

[assembly: AssemblyFixture(typeof(GuardedServer))]

namespace EmgCluster.Server.Tests.Access;

/// <summary>One server with access control, for tests that each keep to wards of their own.</summary>
public sealed class GuardedServer : IAsyncDisposable
{
    public const string AllowedOrigin = "https://dashboard.example";

    private readonly Lazy<Task<TestServer>> _server = new(() => TestServer.Start(options => options with { Access = new() { Required = true, Origins = [AllowedOrigin] } }));

    internal Task<TestServer> Get() => _server.Value;

    public async ValueTask DisposeAsync()
    {
        if (_server.IsValueCreated)
        {
            await (await _server.Value).DisposeAsync();
        }
    }
}

internal static class Tokens
{
    public static Task<IssuedCredential> Issue(this TestServer server, Credential wanted) => server.Service<CredentialStore>().IssueAsync(wanted);

    /// <summary>With no ward, for all of them.</summary>
    public static Task<IssuedCredential> Issue(this TestServer server, Role role, params string[] wards) => server.Issue(role.Token(TestServer.NewId(), wards.Length > 0 ? wards : null));

    public static Task Revoke(this TestServer server, IssuedCredential token) => server.Service<CredentialStore>().RevokeAsync(token.Credential.Id);

    public static ApiClient As(this TestServer server, IssuedCredential token) => new(server.Server.Url, token.Secret);

    public static async Task<ApiClient> As(this TestServer server, Role role, params string[] wards) => server.As(await server.Issue(role, wards));

    /// <summary>A client that holds the cookie of a sign-in, and no token.</summary>
    public static async Task<ApiClient> SignIn(this TestServer server, IssuedCredential token)
    {
        var browser = new ApiClient(server.Server.Url);
        await browser.Post("/auth/sign-in", new { token = token.Secret });
        return browser;
    }

    /// <summary>Fails unless the server ends the stream, cleanly or not.</summary>
    public static async Task Ends(this EventReader stream) =>
        Assert.True(await Record.ExceptionAsync(() => stream.Rest().WaitAsync(Wait.Deadline)) is null or IOException, "The stream stayed open.");
}
