using System.Text.Json.Serialization;
using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Wards.Control;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Wards.Register;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record WardRequest(string? Name = null, string? Kind = null);

/// <param name="Devices">To be placed at the bed. If one cannot be, nothing changes.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record BedRequest(string? Name = null, IReadOnlyList<string?>? Devices = null);

internal sealed record BedSummary(string Id, string Ward, string Name, IReadOnlyList<string> Devices);

internal static class WardRoutes
{
    public static void MapWardRoutes(this IEndpointRouteBuilder wards)
    {
        wards.MapGet("", List).Allow(Role.Viewer, Scope.Handler).WithSummary("List wards and studies");
        wards.MapGet("/{ward}", Get).Allow(Role.Viewer, Scope.Ward).WithSummary("One ward or study");
        wards.MapPut("/{ward}", Put).Allow(Role.Admin, Scope.Ward).WithSummary("Make or rename a ward or study");
        wards.MapDelete("/{ward}", Remove).Allow(Role.Admin, Scope.Ward).WithSummary("Remove an empty ward");
        wards.MapGet("/{ward}/beds", ListBeds).Allow(Role.Viewer, Scope.Ward).WithSummary("List a ward's beds, with their devices");
        wards.MapPut("/{ward}/beds/{bed}", PutBed).Allow(Role.Clinician, Scope.Ward).WithSummary("Make or rename a bed");
        wards
            .MapDelete("/{ward}/beds/{bed}", RemoveBed)
            .Allow(Role.Clinician, Scope.Ward)
            .WithSummary("Remove a bed; its devices stay in the ward");
    }

    private static Task<Page<Ward>> List(Caller caller, WardStore wards, string[] ward, string? cursor, int limit = Page.DefaultLimit) =>
        Page.Of(limit, count => wards.ListAsync(caller.Narrow(ward), cursor, count), found => found.Id, found => found);

    private static Task<Ward> Get(Caller caller, WardRegister register, string ward) => register.Ward(caller, ward, Refusal.NotFound);

    private static async Task<Ward> Put(WardStore wards, string ward, WardRequest? request)
    {
        var made = new Ward(Text.Id("ward", ward), Text.Name("name", request?.Name) ?? ward, request?.Kind ?? "ward");
        Require.That(made.Kind is "ward" or "study", "kind must be ward or study.");
        await wards.PutAsync(made);
        return made;
    }

    private static async Task<NoContent> Remove(Caller caller, WardRegister register, WardStore wards, string ward)
    {
        if ((await Get(caller, register, ward)).Id == EmgStreams.DefaultWard)
        {
            throw new RefusalException(Refusal.Conflict, "The default ward cannot be removed, since new devices appear in it.");
        }

        if (!await wards.RemoveAsync(ward))
        {
            throw new RefusalException(
                Refusal.Conflict,
                "The ward still has beds, devices, people or sessions. Move or remove them first.");
        }

        return TypedResults.NoContent();
    }

    private static async Task<Page<BedSummary>> ListBeds(
        Caller caller,
        WardRegister register,
        WardStore wards,
        DeviceStore devices,
        string ward,
        string? cursor,
        int limit = Page.DefaultLimit)
    {
        var placed = await devices.InWardAsync((await Get(caller, register, ward)).Id);
        return await Page.Of(limit, count => wards.ListBedsAsync(ward, cursor, count), bed => bed.Id, bed => Summary(bed, placed));
    }

    private static async Task<BedSummary> PutBed(
        Caller caller,
        WardRegister register,
        WardStore wards,
        DeviceStore devices,
        SessionStore sessions,
        SessionEditor editor,
        string ward,
        string bed,
        BedRequest? request)
    {
        var made = new Bed((await Get(caller, register, ward)).Id, Text.Id("bed", bed), Text.Name("name", request?.Name) ?? bed);
        var placed = new Dictionary<string, List<SessionRecord>>();
        foreach (var device in (request?.Devices ?? []).Select(device => Text.Id("device", device)))
        {
            await register.PlaceOf(caller, device);
            placed[device] = await DeviceRoutes.OpenSessions(sessions, device);
            DeviceRoutes.RefuseIfStartedElsewhere(placed[device], new DevicePlace(device, made.Ward, made.Id));
        }

        await wards.PutAsync(made, placed.Keys);
        foreach (var (device, open) in placed)
        {
            await DeviceRoutes.MoveAutomatic(caller, editor, open, new DevicePlace(device, made.Ward, made.Id));
        }

        return Summary(made, await devices.InWardAsync(ward));
    }

    private static async Task<NoContent> RemoveBed(WardRegister register, WardStore wards, SessionStore sessions, string ward, string bed)
    {
        var found = await register.Bed(ward, bed, Refusal.NotFound);
        if (await sessions.StartedOnAsync(ward, bed) is not null)
        {
            throw new RefusalException(Refusal.Conflict, "The bed has an open session. End it first.");
        }

        await wards.RemoveAsync(found);
        return TypedResults.NoContent();
    }

    private static BedSummary Summary(Bed bed, List<DevicePlace> placed) =>
        new(bed.Id, bed.Ward, bed.Name, [.. placed.Where(device => device.Bed == bed.Id).Select(device => device.Id)]);
}
