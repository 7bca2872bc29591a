using EmgCluster.Server;
using EmgCluster.Server.Access;
using EmgCluster.Storage.Access;
using Microsoft.Extensions.DependencyInjection;

namespace EmgCluster.Cli.Access;

/// <summary>The tokens that a demo needs with <c>--auth</c>. They are revoked when it ends.</summary>
internal sealed class DemoTokens(EmgServer server) : IAsyncDisposable
{
    private readonly CredentialStore _credentials = server.Services.GetRequiredService<CredentialStore>();
    private readonly List<string> _ids = [];

    /// <summary>Null without access control.</summary>
    public Task<string?> ForAdmin() => Issue(Role.Admin.Token("demo"));

    /// <summary>Null without access control.</summary>
    public Task<string?> ForDevice(string device) => Issue(Roles.GatewayToken(device));

    public async ValueTask DisposeAsync() => await Task.WhenAll(_ids.Select(_credentials.RevokeAsync));

    private async Task<string?> Issue(Credential wanted)
    {
        if (!server.Options.Access.Required)
        {
            return null;
        }

        var (token, secret) = await _credentials.IssueAsync(wanted);
        _ids.Add(token.Id);
        return secret;
    }
}
