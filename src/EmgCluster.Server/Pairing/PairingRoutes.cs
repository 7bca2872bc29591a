using System.Text.Json.Serialization;
using EmgCluster.Grains;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Mqtt;
using EmgCluster.Server.Wards.Register;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Wards;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace EmgCluster.Server.Pairing;

/// <param name="Kind">If it is given, a code of another kind is refused and not used up.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record PairRequest(string? Code, PairingKind? Kind = null);

/// <summary>What a code was traded for.</summary>
/// <param name="Token">It lasts until it is revoked, and is never shown again.</param>
/// <param name="Device">For a device, its id.</param>
/// <param name="Broker">For a device, the address of this server's MQTT broker.</param>
internal sealed record Paired(PairingKind Kind, string Token, string? Ward, string? Bed, string? Device, string? Broker);

/// <summary>A bedside screen or a wall display that is paired.</summary>
internal sealed record Screen(string Id, PairingKind Kind, string Name, string Ward, string? Bed, bool HidePeople, DateTimeOffset PairedAt)
{
    public static Screen Of(Credential held) =>
        new(held.Id, PairingKinds.Of(Caller.Of(held).Role), held.Name, held.Wards![0], held.Bed, held.HidesPeople, held.CreatedAt);
}

/// <summary>The routes that make one-time codes and trade them in, and that list and unpair screens.</summary>
internal static class PairingRoutes
{
    private const int LargestBodyBytes = 4096;

    public static IServiceCollection AddPairing(this IServiceCollection services) => services
        .AddSingleton<PairingStore>()
        .AddSingleton<PairingCodes>()
        .AddSingleton<PairingOffers>()
        .AddSingleton<BedsideSessions>();

    public static void MapPairing(this IEndpointRouteBuilder app)
    {
        var routes = app.MapGroup("").WithTags("Pairing").WithMetadata(new RequestSizeLimitAttribute(LargestBodyBytes));
        routes.MapPost("/auth/pair", Pair).AllowAnyone()
            .WithSummary("Trade a one-time code for the token of a screen or a gateway")
            .Produces<Paired>()
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status429TooManyRequests);

        var ward = routes.MapGroup("/api/wards/{ward}").Allow(Role.Clinician, Scope.Ward);
        ward.MapPost("/pairings", Offer)
            .WithSummary("Make a one-time code for a bedside screen, a wall display or a device")
            .WithDescription(
                $"It works once, within {PairingCodes.Life.TotalMinutes} minutes. A device that has no place yet is given this one.");
        ward.MapGet("/screens", List).Allow(Role.Viewer, Scope.Ward).WithSummary("List a ward's paired screens and displays");
        ward.MapDelete("/screens/{screen}", Unpair).WithSummary("Unpair a screen or display, and end its streams");
    }

    private static async Task<Created<PairingCode>> Offer(
        Caller caller, WardRegister register, PairingOffers offers, PairingCodes codes, string ward, PairingRequest request)
    {
        var credential = await offers.For(caller, await register.Ward(caller, ward, Refusal.NotFound), request);
        return TypedResults.Created((string?)null, await codes.Offer(credential));
    }

    private static async Task<IResult> Pair(
        HttpContext http,
        ServerOptions options,
        PairingCodes codes,
        DeviceStore devices,
        MqttListener broker,
        AuditTrail trail,
        PairRequest request)
    {
        Require.That(!string.IsNullOrWhiteSpace(request.Code), "Give the code that Set-up showed.");
        if (await codes.Redeem(request.Code, request.Kind, http.Connection.RemoteIpAddress) is not var (credential, token))
        {
            return RouteGate.Challenge(http.Response, "This code is wrong, has been used or has expired. Make a new one in Set-up.");
        }

        var kind = PairingKinds.Of(Caller.Of(credential).Role);
        var paired = kind == PairingKind.Device && await devices.FindAsync(credential.Name) is var place
            ? new Paired(kind, token, place?.Ward, place?.Bed, credential.Name, BrokerOf(options, broker, http.Request))
            : new Paired(kind, token, credential.Wards![0], credential.Bed, null, null);
        if (options.Access.Required)
        {
            await trail.AddAsync(trail.Entry(credential, AuditAction.SignIn, $"{http.Request.Method} {http.Request.Path}", paired.Ward));
        }

        return TypedResults.Ok(paired);
    }

    /// <summary>The gateway reached this server by the request's host name, so that name will do for the broker too.</summary>
    private static string BrokerOf(ServerOptions options, MqttListener broker, HttpRequest request)
    {
        if (options.Bridge is { KeepsOwnBroker: false } site)
        {
            return site.ToString();
        }

        var scheme = options.Tls.Mqtt is null ? "mqtt" : "mqtts";
        var host = options.Access.PublicUrl?.Host ?? request.Host.Host;
        return FormattableString.Invariant($"{scheme}://{host}:{broker.Port}");
    }

    private static async Task<Page<Screen>> List(
        Caller caller, WardRegister register, CredentialStore credentials, string ward, string? cursor, int limit = Page.DefaultLimit)
    {
        var screens = await ScreensOf(credentials, (await register.Ward(caller, ward, Refusal.NotFound)).Id);
        var after = screens
            .Where(screen => string.CompareOrdinal(screen.Id, cursor) > 0)
            .OrderBy(screen => screen.Id, StringComparer.Ordinal);
        return await Page.Of(limit, count => Task.FromResult(after.Take(count).ToList()), screen => screen.Id, screen => screen);
    }

    private static async Task<NoContent> Unpair(CredentialStore credentials, string ward, string screen)
    {
        if (!(await ScreensOf(credentials, ward)).Any(paired => paired.Id == screen))
        {
            throw new RefusalException(Refusal.NotFound, "The ward has no such screen.");
        }

        await credentials.RevokeAsync(screen);
        return TypedResults.NoContent();
    }

    private static async Task<IEnumerable<Screen>> ScreensOf(CredentialStore credentials, string ward) =>
        (await credentials.InForceAsync(Role.Bedside.Name(), Role.Display.Name())).Select(Screen.Of).Where(screen => screen.Ward == ward);
}
