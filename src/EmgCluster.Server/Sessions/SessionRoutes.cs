using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Live;
using EmgCluster.Storage.Sessions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Sessions;

/// <summary>A session in a list.</summary>
/// <param name="State"><c>open</c>, or <c>closed</c> once the report is final.</param>
internal sealed record SessionSummary(
    string Id, string State, string Ward, string? Bed, string? Person, IReadOnlyList<string> Devices, bool Automatic, string? Continues, DateTimeOffset OpenedAt, DateTimeOffset? ClosedAt)
{
    public static SessionSummary Of(SessionRecord session) => new(
        session.Id, session.State, session.Ward, session.Bed, session.Person, session.Plan.Devices, session.Plan.Automatic, session.Plan.Continues, session.OpenedAt, session.ClosedAt);
}

/// <summary>The routes that read sessions.</summary>
internal static class SessionRoutes
{
    public static void MapSessions(this IEndpointRouteBuilder api)
    {
        var sessions = api.MapGroup("/sessions").WithTags("Sessions").Allow(Role.Viewer, Scope.Session);
        sessions.MapGet("", List).Allow(Role.Viewer, Scope.Handler).WithSummary("List sessions, newest first");
        sessions.MapGet("/{id}", Status).WithSummary("A session's totals so far");
        sessions.MapGet("/{id}/report", Report).WithSummary("The report, in the shape of emg analyze --json").Produces<AnalysisReport>();
        sessions.MapGet("/{id}/events", Events)
            .WithSummary("Follow a session's lasting events")
            .WithDescription("Server-sent events, from the first or from the one after `Last-Event-ID` or `after`, with no hole and no repeat. The stream ends once the session has closed, and resuming past its end gives 204.")
            .Produces<SessionEvent>(contentType: EventStream.ContentType)
            .Produces(StatusCodes.Status204NoContent);
    }

    /// <exception cref="RefusalException">There is no such session.</exception>
    public static async Task<SessionRecord> RequireAsync(this SessionStore sessions, string id) =>
        await sessions.FindAsync(id) ?? throw new RefusalException(Refusal.NotFound, "There is no such session.");

    private static Task<Page<SessionSummary>> List(Caller caller, SessionStore sessions, string? device, string[] ward, string? bed, string? person, string? state, string? cursor, int limit = Page.DefaultLimit)
    {
        Require.That(state is null or "open" or "closed", "state must be open or closed.");
        var filter = new SessionFilter { Device = device, Wards = caller.Narrow(ward), Bed = bed, Person = person, Closed = state is null ? null : state == "closed", Before = cursor };
        return Page.Of(limit, count => sessions.ListAsync(filter, count), session => session.Id, SessionSummary.Of);
    }

    private static async Task<SessionStatus?> Status(SessionStore sessions, IGrainFactory grains, string id) =>
        await grains.GetGrain<ISessionGrain>((await sessions.RequireAsync(id)).Id).GetStatus();

    private static async Task<IResult> Report(SessionStore sessions, SessionReporter reporter, string id, string? analysis) =>
        TypedResults.Json(await reporter.ReportAsync(await sessions.RequireAsync(id), analysis), AnalysisJson.Options);

    private static async Task<IResult> Events(Caller caller, SessionStore sessions, EventStore events, LiveHub hub, string id, [FromHeader(Name = "Last-Event-ID")] long? lastEventId, long after = 0)
    {
        var session = await sessions.RequireAsync(id);
        after = lastEventId ?? after;

        // 204 tells a browser to stop reconnecting.
        return session.ClosedAt is not null && after >= session.LastEvent
            ? TypedResults.NoContent()
            : EventStream.Result((stream, stop) => new SessionFollower(id, caller, sessions, events, hub).Run(after, stream, stop));
    }
}
