using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace EmgCluster.Server.Tests.Access;

/// <summary>An OpenID Connect provider on loopback, which signs in whoever comes. It checks the client's secret, the redirect and PKCE.</summary>
internal sealed class MockProvider : IAsyncDisposable
{
    public const string Client = "emg", Secret = "test-secret";

    private readonly RSA _key = RSA.Create(2048);
    private readonly ConcurrentDictionary<string, (string Challenge, string Nonce, string Redirect)> _codes = new();
    private readonly WebApplication _app;

    private MockProvider()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        _app = builder.Build();
        var key = _key.ExportParameters(includePrivateParameters: false);
        _app.MapGet("/.well-known/openid-configuration", () => new { issuer = Url, authorization_endpoint = $"{Url}/authorize", token_endpoint = $"{Url}/token", jwks_uri = $"{Url}/keys" });
        _app.MapGet("/keys", () => new { keys = new[] { new { kty = "RSA", use = "sig", kid = "1", n = Base64Url.EncodeToString(key.Modulus), e = Base64Url.EncodeToString(key.Exponent) } } });
        _app.MapGet("/authorize", Authorize);
        _app.MapPost("/token", Redeem);
    }

    public string Url => _app.Urls.Single();

    /// <summary>Changes the next ID tokens.</summary>
    public Action<SecurityTokenDescriptor> Change { get; set; } = _ => { };

    public static async Task<MockProvider> Start()
    {
        var provider = new MockProvider();
        await provider._app.StartAsync();
        return provider;
    }

    public async ValueTask DisposeAsync()
    {
        await _app.DisposeAsync();
        _key.Dispose();
    }

    private IResult Authorize(HttpRequest request)
    {
        var (code, query) = (Guid.NewGuid().ToString("N"), request.Query);
        _codes[code] = (query["code_challenge"]!, query["nonce"]!, query["redirect_uri"]!);
        return Results.Redirect($"{query["redirect_uri"]}?code={code}&state={query["state"]}");
    }

    private async Task<IResult> Redeem(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        if (!_codes.TryRemove(form["code"]!, out var asked) || form["client_secret"] != Secret || form["redirect_uri"] != asked.Redirect
            || Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes(form["code_verifier"]!))) != asked.Challenge)
        {
            return Results.BadRequest(new { error = "invalid_grant" });
        }

        var token = new SecurityTokenDescriptor
        {
            Issuer = Url,
            Audience = Client,
            SigningCredentials = new(new RsaSecurityKey(_key) { KeyId = "1" }, SecurityAlgorithms.RsaSha256),
            Claims = new Dictionary<string, object> { ["sub"] = "17", ["preferred_username"] = "ada", ["nonce"] = asked.Nonce, ["roles"] = new[] { "staff", "emg:clinician:east" } },
        };
        Change(token);
        return Results.Ok(new { token_type = "Bearer", access_token = "unused", id_token = new JsonWebTokenHandler().CreateToken(token) });
    }
}
