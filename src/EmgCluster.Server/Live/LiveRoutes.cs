using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Api.OpenApi;
using EmgCluster.Storage.Sessions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Live;

internal static class LiveRoutes
{
    public const int DefaultIntervalMs = 100;

    public static void MapLive(this IEndpointRouteBuilder api) =>
        api.MapGet("/live", Follow)
            .Allow(Role.Viewer, Scope.Handler)
            .WithTags("Live")
            .WithSummary("Follow wards live")
            .WithDescription(
                "Server-sent events. `snapshot` lists the open sessions, first and every 15 s. "
                + "`update` has ticks, changed sessions and events, at least once a second "
                    + "and at most every `intervalMs` (100). `ward` may repeat. "
                    + "`signal` names a session whose ticks are to carry raw samples. "
                    + "With `recent=true`, a `recent` event follows the first snapshot, whose `ticks` hold the last 30 s of envelope. "
                    + "An update may be lost; a session's own events route loses nothing.")
            .Produces<LiveUpdate>(contentType: EventStream.ContentType)
            .CarryUndeclaredTypes();

    private static IResult Follow(
        Caller caller, LiveFeed feed, SessionStore sessions, IGrainFactory grains, string[] ward, string? signal,
        int intervalMs = DefaultIntervalMs, bool recent = false) =>
        feed.Serve(new WardsView(caller.Narrow(ward), sessions, grains, signal), intervalMs, recent);
}
