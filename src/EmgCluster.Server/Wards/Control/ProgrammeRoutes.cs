using System.Text.Json.Serialization;
using EmgCluster.Contracts;
using EmgCluster.Grains.Devices;
using EmgCluster.Grains.Sessions;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Sessions.Scoring;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Wards.Control;

/// <param name="Step">A place in the programme's steps, from 0. Left out, it is the step under way, or else the one before.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record RepeatRequest(int? Step = null);

/// <param name="Step">A place in the programme's steps, from 0.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record GoalsRequest(int? Step, IReadOnlyList<Goal>? Goals);

/// <summary>The routes that steer a session's programme. Each answers with the session's status.</summary>
internal static class ProgrammeRoutes
{
    public static void MapProgrammeRoutes(this RouteGroupBuilder programme)
    {
        programme.Allow(Role.Clinician, Scope.Session);
        programme.MapPost("/start", Start).WithSummary("Start a programme that waits for it");
        programme.MapPost("/pause", Pause).WithSummary("Pause the programme; a try that is cut short is asked for again");
        programme.MapPost("/resume", Resume).WithSummary("Go on with a paused programme");
        programme.MapPost("/skip", Skip).WithSummary("End the step that is under way, and go on to the next");
        programme.MapPost("/repeat", Repeat).WithSummary("Do a step again; the earlier run is kept");
        programme.MapPut("/goals", SetGoals).WithSummary("Move a step's goals, from the try that is under way on");
        programme
            .MapGet("/suggestion", Suggest)
            .Allow(Role.Viewer, Scope.Session)
            .WithSummary("Goals in microvolts, from each muscle's rest and tries so far");
    }

    public static async Task<SessionStatus> Steer(this IGrainFactory grains, string id, Steering steering)
    {
        var status = await grains.GetGrain<ISessionCare>(id).Steer(steering);

        // A programme that had finished needs its devices' levels again, sooner than their next commit would tell them.
        if (steering.Command == Steering.Repeat)
        {
            var told = status.Devices.Select(device => grains.GetGrain<IDeviceGrain>(device).Join(id));
            await Task.WhenAll(told).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return status;
    }

    private static Task<SessionStatus> Start(IGrainFactory grains, string id) => grains.Steer(id, new Steering(Steering.Start));

    private static Task<SessionStatus> Pause(IGrainFactory grains, string id) => grains.Steer(id, new Steering(Steering.Pause));

    private static Task<SessionStatus> Resume(IGrainFactory grains, string id) => grains.Steer(id, new Steering(Steering.Resume));

    private static Task<SessionStatus> Skip(IGrainFactory grains, string id) => grains.Steer(id, new Steering(Steering.Skip));

    private static Task<SessionStatus> Repeat(IGrainFactory grains, string id, RepeatRequest? request) =>
        grains.Steer(id, new Steering(Steering.Repeat) { Step = request?.Step });

    private static Task<SessionStatus> SetGoals(IGrainFactory grains, string id, GoalsRequest request)
    {
        Require.That(request is { Step: not null, Goals: not null }, "Give the step and its goals.");
        return grains.Steer(id, new Steering(Steering.SetGoals) { Step = request.Step, Goals = request.Goals.ToArray() });
    }

    private static async Task<Page<GoalSuggestion>> Suggest(IGrainFactory grains, string id) =>
        new(await grains.GetGrain<ISessionCare>(id).SuggestGoals(), null);
}
