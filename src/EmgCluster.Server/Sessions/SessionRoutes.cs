using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Live;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Sessions;

/// <summary>A session in a list.</summary>
/// <param name="State"><c>open</c>, or <c>closed</c> once the report is final.</param>
internal sealed record SessionSummary(
    string Id,
    string State,
    string Ward,
    string? Bed,
    string? Person,
    IReadOnlyList<string> Devices,
    bool Automatic,
    string? Continues,
    DateTimeOffset OpenedAt,
    DateTimeOffset? ClosedAt)
{
    public static SessionSummary Of(SessionRecord session) =>
        new(
            session.Id,
            session.State,
            session.Ward,
            session.Bed,
            session.Person,
            session.Plan.Devices,
            session.Plan.Automatic,
            session.Plan.Continues,
            session.OpenedAt,
            session.ClosedAt);
}

/// <summary>The routes that read sessions.</summary>
internal static class SessionRoutes
{
    public static void MapSessions(this IEndpointRouteBuilder api)
    {
        var sessions = api.MapGroup("/sessions").WithTags("Sessions").Allow(Role.Viewer, Scope.Session);
        sessions
            .MapGet("", List)
            .Allow(Role.Viewer, Scope.Handler)
            .WithSummary("List sessions, newest first")
            .WithDescription(
                "`from` and `to` are times of opening, or whole days in UTC. "
                + "`continues` lists those that hold late samples of that session.");
        sessions.MapGet("/{id}", Status).WithSummary("A session's totals so far");
        sessions.MapGet("/{id}/report", Report).WithSummary("The report, in the shape of emg analyze --json").Produces<AnalysisReport>();
        sessions
            .MapGet("/{id}/results", Results)
            .WithSummary("A closed session's figures, and those that corrections have replaced, newest first");
        sessions
            .MapDelete("/{id}", Delete)
            .Allow(Role.Admin, Scope.Session)
            .Audited(AuditAction.Erase)
            .WithSummary("Delete an ended session for good, with its samples and results");
        sessions
            .MapGet("/{id}/events", Events)
            .WithSummary("Follow a session's lasting events")
            .WithDescription(
                "Server-sent events, from the first or from the one after `Last-Event-ID` or `after`, with no hole and no repeat. "
                + "The stream ends once the session has closed, and resuming past its end gives 204.")
            .Produces<SessionEvent>(contentType: EventStream.ContentType)
            .Produces(StatusCodes.Status204NoContent);
    }

    /// <exception cref="RefusalException">There is no such session.</exception>
    public static async Task<SessionRecord> RequireAsync(this SessionStore sessions, string id) =>
        await sessions.FindAsync(id) ?? throw new RefusalException(Refusal.NotFound, "There is no such session.");

    private static async Task<Page<SessionSummary>> List(
        Caller caller, SessionStore sessions, PersonStore people, string? device, string[] ward, string? bed, string? person, string? state,
        string? from, string? to, string? continues, string? cursor, int limit = Page.DefaultLimit)
    {
        Require.That(state is null or "open" or "closed", "state must be open or closed.");
        var filter = new SessionFilter
        {
            Device = device,
            Wards = caller.Narrow(ward),
            Bed = bed,
            Person = person is null ? null : (await people.MatchAsync(person))?.Code ?? person,
            Closed = state is null ? null : state == "closed",
            From = Require.Time(nameof(from), from),
            Until = Require.Time(nameof(to), to, daysLater: 1),
            Continues = continues,
            Before = cursor,
        };
        return await Page.Of(limit, count => sessions.ListAsync(filter, count), session => session.Id, SessionSummary.Of);
    }

    private static async Task<SessionStatus?> Status(SessionStore sessions, IGrainFactory grains, string id) =>
        await grains.GetGrain<ISessionGrain>((await sessions.RequireAsync(id)).Id).GetStatus();

    private static async Task<IResult> Report(SessionStore sessions, SessionReporter reporter, string id, string? analysis, int? result)
    {
        var report = await reporter.ReportAsync(await sessions.RequireAsync(id), analysis, result);
        return TypedResults.Stream(body => ReportJson.WriteAsync(body, report, indented: false), "application/json; charset=utf-8");
    }

    private static async Task<Page<SessionResult>> Results(SessionStore sessions, ResultStore results, IGrainFactory grains, string id)
    {
        // Asking for the status has the grain store the result of a session that an earlier release closed.
        await Status(sessions, grains, id);
        return new Page<SessionResult>(await results.ListAsync(id), null);
    }

    private static async Task<NoContent> Delete(SessionStore sessions, SessionRemover remover, Database database, string id)
    {
        if ((await sessions.RequireAsync(id)).ClosedAt is null)
        {
            throw new RefusalException(Refusal.Conflict, "The session is still open. End it first.");
        }

        await remover.Remove(id);
        await database.ScrubAsync();
        return TypedResults.NoContent();
    }

    private static async Task<IResult> Events(
        Caller caller,
        SessionStore sessions,
        EventStore events,
        LiveHub hub,
        string id,
        [FromHeader(Name = "Last-Event-ID")] long? lastEventId,
        long after = 0)
    {
        var session = await sessions.RequireAsync(id);
        after = lastEventId ?? after;

        // 204 tells a browser to stop reconnecting.
        return session.ClosedAt is not null && after >= session.LastEvent
            ? TypedResults.NoContent()
            : EventStream.Result((stream, stop) => new SessionFollower(id, caller, sessions, events, hub).Run(after, stream, stop));
    }
}
