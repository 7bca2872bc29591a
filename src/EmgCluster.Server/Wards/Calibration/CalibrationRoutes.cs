using System.Text.Json.Serialization;
using EmgCluster.Contracts;
using EmgCluster.Grains.Sessions;
using EmgCluster.Server.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Wards.Calibration;

/// <summary>One channel of one device.</summary>
internal sealed record ChannelName(string Device, string Channel);

/// <param name="Channels">None is every channel in use.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record CalibrationRequest(IReadOnlyList<ChannelName?>? Channels = null);

/// <param name="RestartCount">
/// Whether to set aside what was done before. Left out, the trial pushes before a session's first MVC are.
/// </param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record AcceptRequest(bool Force = false, bool? RestartCount = null);

internal static class CalibrationRoutes
{
    public static void MapCalibrationRoutes(this RouteGroupBuilder calibration)
    {
        calibration.Allow(Role.Clinician, Scope.Session);
        calibration.MapPost("", Start).WithSummary("Start or repeat a guided MVC calibration");
        calibration
            .MapGet("", Get)
            .Allow(Role.Viewer, Scope.Session)
            .WithSummary("The calibration under way, with its results once it is finished");
        calibration.MapPost("/finish", Finish).WithSummary("End the efforts, and give each channel's result");
        calibration.MapPost("/accept", Accept).WithSummary("Use the results, and keep them for the person's later sessions");
        calibration.MapDelete("", Cancel).WithSummary("Cancel the calibration under way");
    }

    private static async Task<CalibrationAttempt> Start(
        GuidedCalibration calibration,
        IGrainFactory grains,
        string id,
        CalibrationRequest? request)
    {
        var channels = request?.Channels?
            .Select(name => new ChannelId(Text.Id("A channel's device", name?.Device), Text.Channel("A channel's name", name?.Channel)))
            .ToArray();
        return await calibration.Describe(id, await grains.GetGrain<ISessionCare>(id).StartCalibration(channels is [] ? null : channels));
    }

    private static async Task<CalibrationAttempt> Get(GuidedCalibration calibration, IGrainFactory grains, string id) =>
        await calibration.Describe(id, await grains.GetGrain<ISessionCare>(id).GetCalibration());

    private static async Task<CalibrationAttempt> Finish(GuidedCalibration calibration, IGrainFactory grains, string id) =>
        await calibration.Describe(id, await grains.GetGrain<ISessionCare>(id).EndCalibration());

    private static Task<SessionStatus> Accept(GuidedCalibration calibration, string id, AcceptRequest? request) =>
        calibration.Accept(id, request ?? new AcceptRequest());

    private static async Task<NoContent> Cancel(IGrainFactory grains, string id)
    {
        await grains.GetGrain<ISessionCare>(id).CloseCalibration();
        return TypedResults.NoContent();
    }
}
