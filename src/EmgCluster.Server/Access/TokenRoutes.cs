using System.Text.Json.Serialization;
using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Server.Api;
using EmgCluster.Server.Wards;
using EmgCluster.Server.Wards.Register;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Wards;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Access;

/// <summary>Give `name` and `role` for a person, or `device` alone for a gateway.</summary>
/// <param name="Wards">Left out, it covers all of the caller's own.</param>
/// <param name="Days">Left out, it lasts until it is revoked.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record TokenRequest(
    string? Name = null, string? Role = null, IReadOnlyList<string>? Wards = null, string? Device = null, double? Days = null);

/// <summary>A token, or a sign-in that came from none.</summary>
/// <param name="Kind"><c>token</c> or <c>signIn</c>.</param>
/// <param name="Wards">Null is all of them.</param>
/// <param name="State"><c>active</c>, <c>expired</c> or <c>revoked</c>.</param>
internal sealed record TokenSummary(
    string Id, string Kind, string Name, string Role, IReadOnlyList<string>? Wards, string State,
    DateTimeOffset CreatedAt, DateTimeOffset? ExpiresAt, DateTimeOffset? RevokedAt)
{
    public static TokenSummary Of(Credential token) => new(
        token.Id,
        System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(token.Kind.ToString()),
        token.Name,
        token.Role,
        token.Wards,
        token.RevokedAt is not null ? "revoked" : token.ExpiresAt <= DateTimeOffset.UtcNow ? "expired" : "active",
        token.CreatedAt,
        token.ExpiresAt,
        token.RevokedAt);
}

/// <param name="Secret">It is stored nowhere, and cannot be shown again.</param>
internal sealed record NewToken(TokenSummary Token, string Secret);

/// <summary>
/// An admin manages the tokens that reach no further than their own wards. A gateway's token belongs to its device's ward.
/// </summary>
internal static class TokenRoutes
{
    public const double ShortestDays = 0.001;
    public const double LongestDays = 36_500;

    public static void MapTokens(this IEndpointRouteBuilder admin)
    {
        admin.MapGet("/tokens", List).WithSummary("List the tokens, and who is signed in through OpenID Connect; oldest first");
        admin.MapPost("/tokens", Make).WithSummary("Make a token for a person or a gateway");
        admin.MapDelete("/tokens/{token}", Revoke).WithSummary("End a token, with its sign-ins, streams and connections");
    }

    private static async Task<Page<TokenSummary>> List(
        Caller caller, CredentialStore credentials, DeviceStore devices, string[] ward, string? cursor, int limit = Page.DefaultLimit)
    {
        var wards = caller.Narrow(ward);
        var all = await credentials.ListAsync();
        var listed = new List<Credential>();
        foreach (var token in all.Skip(all.FindIndex(token => token.Id == cursor) + 1))
        {
            if (wards is null || (await WardsOf(token, devices))?.All(wards.Contains) == true)
            {
                listed.Add(token);
            }
        }

        return await Page.Of(limit, count => Task.FromResult(listed.Take(count).ToList()), token => token.Id, TokenSummary.Of);
    }

    private static async Task<Created<NewToken>> Make(
        Caller caller, CredentialStore credentials, WardRegister register, TimeProvider clock, TokenRequest request)
    {
        var wanted = request.Device is null ? await ForPerson(caller, register, request) : await ForGateway(caller, register, request);
        if (request.Days is { } days)
        {
            Require.Within("days", days, ShortestDays, LongestDays);
            wanted = wanted with { ExpiresAt = clock.GetUtcNow().AddDays(days) };
        }

        var (token, secret) = await credentials.IssueAsync(wanted);
        return TypedResults.Created($"/api/tokens/{token.Id}", new NewToken(TokenSummary.Of(token), secret));
    }

    private static async Task<Credential> ForPerson(Caller caller, WardRegister register, TokenRequest request)
    {
        Require.That(request.Wards is not [], "wards is empty. Name a ward, or leave wards out for all of yours.");
        foreach (var ward in request.Wards ?? [])
        {
            await register.Ward(caller, ward, Refusal.Invalid);
        }

        var name = Text.Name("name", request.Name);
        var role = Roles.OfPerson(request.Role);
        Require.That(
            name is not null && role is not null,
            "Give a name, and the role viewer, clinician or admin. For a gateway, give its device alone.");
        return role.Value.Token(name, caller.Narrow(request.Wards ?? [])?.Distinct().ToArray());
    }

    private static async Task<Credential> ForGateway(Caller caller, WardRegister register, TokenRequest request)
    {
        Require.That(
            request is { Name: null, Role: null, Wards: null }, "A gateway's token takes its device alone, with no name, role or wards.");
        await register.PlaceOf(caller, request.Device!);
        return Roles.GatewayToken(request.Device!);
    }

    private static async Task<TokenSummary> Revoke(Caller caller, CredentialStore credentials, DeviceStore devices, string token)
    {
        var found = (await credentials.ListAsync()).Find(listed => listed.Id == token)
            ?? throw new RefusalException(Refusal.NotFound, "There is no such token.");
        if (await WardsOf(found, devices) is { } wards)
        {
            caller.Narrow(wards);
        }
        else if (caller.Wards is not null)
        {
            throw new ForbiddenException("This token covers every ward, so revoking it takes an admin of every ward.");
        }

        return TokenSummary.Of(await credentials.RevokeAsync(found.Id) ?? found);
    }

    /// <summary>Null is all of them.</summary>
    private static async Task<IReadOnlyList<string>?> WardsOf(Credential token, DeviceStore devices) =>
        token.Role == Role.Gateway.Name() ? [(await devices.FindAsync(token.Name))?.Ward ?? EmgStreams.DefaultWard] : token.Wards;
}
