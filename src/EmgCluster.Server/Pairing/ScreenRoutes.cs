using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Live;
using EmgCluster.Server.Wards.Register;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Pairing;

/// <summary>All that a bedside screen may know.</summary>
/// <param name="Session">That of whoever is in the bed now; null while it is free.</param>
internal sealed record BedsideState(Ward Ward, Bed Bed, SessionStatus? Session);

/// <summary>The ward that a wall display shows.</summary>
/// <param name="HidePeople">Each session's <c>person</c> and <c>clinician</c> come as null.</param>
internal sealed record DisplayState(Ward Ward, IReadOnlyList<BedSummary> Beds, bool HidePeople);

/// <summary>The routes of paired screens. The credential says which bed or ward, so a screen has no way to ask for another.</summary>
internal static class ScreenRoutes
{
    public static void MapScreens(this IEndpointRouteBuilder api)
    {
        var bedside = api.MapGroup("/bedside").WithTags("Screens").Allow(Role.Bedside, Scope.Paired);
        bedside.MapGet("", Bedside).WithSummary("A bedside screen's bed, and its present session");
        bedside.MapGet("/live", FollowBedside)
            .WithSummary("Follow a bedside screen's present session, and then the next")
            .WithDescription(
                "As `/api/live`, without notes or markers. A `snapshot` has one session or none, and comes whenever that changes.")
            .Produces<LiveUpdate>(contentType: EventStream.ContentType);
        bedside.MapBedsideRequests();

        var display = api.MapGroup("/display").WithTags("Screens").Allow(Role.Display, Scope.Paired);
        display.MapGet("", Display).WithSummary("A wall display's ward and its beds");
        display.MapGet("/live", FollowDisplay)
            .WithSummary("Follow a wall display's ward")
            .WithDescription("As `/api/live`, without raw samples or anything that a person typed into an event.")
            .Produces<LiveUpdate>(contentType: EventStream.ContentType);
    }

    private static async Task<BedsideState> Bedside(Caller caller, WardRegister register, BedsideSessions sessions)
    {
        var paired = PairedBed.Of(caller);
        var ward = await register.Ward(caller, paired.Ward, Refusal.NotFound);
        return new BedsideState(ward, await register.Bed(ward.Id, paired.Bed, Refusal.NotFound), await sessions.Present(paired));
    }

    private static IResult FollowBedside(
        Caller caller, LiveFeed feed, BedsideSessions sessions, int intervalMs = LiveRoutes.DefaultIntervalMs) =>
        feed.Serve(new BedsideView(PairedBed.Of(caller), sessions), intervalMs);

    private static async Task<DisplayState> Display(Caller caller, WardRegister register, WardStore wards, DeviceStore devices)
    {
        var ward = await register.Ward(caller, caller.Wards!.Single(), Refusal.NotFound);
        var placed = (await devices.InWardAsync(ward.Id)).ToLookup(device => device.Bed, device => device.Id);
        var beds = (await wards.ListBedsAsync(ward.Id, null, int.MaxValue))
            .Select(bed => new BedSummary(bed.Id, bed.Ward, bed.Name, [.. placed[bed.Id]]));
        return new DisplayState(ward, [.. beds], caller.Credential!.HidesPeople);
    }

    private static IResult FollowDisplay(
        Caller caller,
        LiveFeed feed,
        SessionStore sessions,
        IGrainFactory grains,
        int intervalMs = LiveRoutes.DefaultIntervalMs,
        bool recent = false)
    {
        var view = new DisplayView(new WardsView(caller.Wards, sessions, grains), caller.Credential!.HidesPeople);
        return feed.Serve(view, intervalMs, recent);
    }
}
