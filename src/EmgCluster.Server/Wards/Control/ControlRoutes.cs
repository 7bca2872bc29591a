using System.Text.Json.Serialization;
using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Grains.Sessions;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Sessions;
using EmgCluster.Storage.Sessions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Wards.Control;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record RatingsRequest(double? Pain = null, double? Borg = null);

/// <summary>The routes that run a session.</summary>
internal static class ControlRoutes
{
    public static void MapControlRoutes(this IEndpointRouteBuilder sessions)
    {
        sessions.MapPost("", Start).Allow(Role.Clinician, Scope.Handler).WithSummary("Start a session");
        sessions.MapPatch("/{id}", Change).Allow(Role.Clinician, Scope.Session)
            .WithSummary("Change a session, or assign one that began automatically")
            .WithDescription(
                "What is left out stays as it is, and null clears. "
                + "`channels` replaces the list, and `settings` is laid over the present ones.");
        sessions
            .MapGet("/{id}/plan", Plan)
            .Allow(Role.Viewer, Scope.Session)
            .WithSummary("A session's plan, in the shape that starts or changes one");
        sessions
            .MapPost("/{id}/end", End)
            .Allow(Role.Clinician, Scope.Session)
            .WithSummary("End a session; the answer comes once its report is final");
        sessions
            .MapPost("/{id}/recount", Recount)
            .Allow(Role.Clinician, Scope.Session)
            .WithSummary("Start the count again; what was done so far is kept, and set aside");
        sessions
            .MapPut("/{id}/ratings", Rate)
            .Allow(Role.Clinician, Scope.Session)
            .WithSummary("Record the person's pain and exertion, also after the end");
        sessions
            .MapPost("/{id}/help", Help)
            .Allow(Role.Clinician, Scope.Session)
            .WithSummary("Raise the ward alert that the person needs help");
        sessions.MapRemarkRoutes();
        sessions.MapGroup("/{id}/programme").WithTags("Programmes").MapProgrammeRoutes();
        sessions
            .MapPost("/{id}/alerts/{alert}/acknowledge", Acknowledge)
            .Allow(Role.Clinician, Scope.Session)
            .WithSummary("Acknowledge an alert");
    }

    private static async Task<Created<SessionStatus>> Start(Caller caller, SessionPlanner planner, SessionRequest request)
    {
        var status = await planner.Start(caller, request);
        return TypedResults.Created($"/api/sessions/{status.Id}", status);
    }

    private static Task<SessionStatus> Change(Caller caller, SessionPlanner planner, string id, SessionRequest request) =>
        planner.Change(caller, id, request);

    private static async Task<SessionRequest> Plan(SessionStore sessions, string id) => SessionRequest.Of(await sessions.RequireAsync(id));

    private static async Task<SessionStatus?> End(SessionCloser closer, IGrainFactory grains, string id)
    {
        await closer.Close(id, TrackState.Cut);
        return await grains.GetGrain<ISessionGrain>(id).GetStatus();
    }

    private static Task<SessionStatus> Recount(IGrainFactory grains, string id) => grains.GetGrain<ISessionCare>(id).RestartCount();

    private static Task<SessionStatus> Help(IGrainFactory grains, string id) => grains.GetGrain<ISessionCare>(id).CallForHelp();

    private static Task<SessionStatus> Rate(IGrainFactory grains, string id, RatingsRequest request)
    {
        Require.Within("pain", request.Pain ?? 0, 0, 10);
        Require.Within("borg", request.Borg ?? 0, 0, 10);
        return grains.GetGrain<ISessionCare>(id).Rate(new VisitRatings { Pain = request.Pain, Borg = request.Borg });
    }

    // An alert can clear just as it is acknowledged, which is no error.
    private static async Task<SessionStatus> Acknowledge(EventStore events, IGrainFactory grains, string id, long alert) =>
        alert > 0 && await events.PageAsync(id, alert - 1, 1) is [{ Type: SessionEventTypes.AlertRaised }]
            ? await grains.GetGrain<ISessionCare>(id).Acknowledge(alert)
            : throw new RefusalException(Refusal.NotFound, "The session has had no such alert.");
}
