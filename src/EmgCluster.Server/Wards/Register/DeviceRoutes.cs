using System.Text.Json.Serialization;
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
internal sealed record PlaceRequest(string? Ward, string? Bed = null);

/// <param name="Session">The open session that it is in.</param>
/// <param name="Channels">As it last sent them.</param>
internal sealed record DeviceSummary(
    string Id,
    string Ward,
    string? Bed,
    bool Placed,
    string? Session,
    IReadOnlyList<DeviceChannel> Channels)
{
    /// <summary>When its last frame came, to within five seconds. Null if none is on record.</summary>
    public required DateTimeOffset? LastContactAt { get; init; }

    /// <summary>The time since then, by the server's clock.</summary>
    public required double? SilentSeconds { get; init; }

    /// <summary>How far behind it was then: the age of that frame. Null if its sender does not state ages.</summary>
    public required double? BacklogSeconds { get; init; }
}

internal sealed record DeviceChannel(string Name, string? Unit, double Rate);

internal static class DeviceRoutes
{
    public static void MapDeviceRoutes(this IEndpointRouteBuilder devices)
    {
        devices
            .MapGet("", List)
            .Allow(Role.Viewer, Scope.Handler)
            .WithSummary("List devices, with those that have streamed but are not placed");
        devices.MapGet("/{device}", Get).Allow(Role.Viewer, Scope.Handler).WithSummary("One device, with its channels");
        devices
            .MapPut("/{device}", Place)
            .Allow(Role.Clinician, Scope.Handler)
            .WithSummary("Place a device in a ward, or at a bed; its open automatic session moves with it");
        devices
            .MapDelete("/{device}", Unplace)
            .Allow(Role.Clinician, Scope.Handler)
            .WithSummary("Return a device to the default ward, unplaced");
    }

    private static async Task<Page<DeviceSummary>> List(
        Caller caller,
        DeviceStore devices,
        SessionStore sessions,
        string[] ward,
        string? bed,
        bool? placed,
        string? cursor,
        int limit = Page.DefaultLimit)
    {
        var filter = new DeviceFilter
        {
            Wards = caller.Narrow(ward),
            Bed = bed,
            Placed = placed,
            After = cursor,
        };
        var page = await Page.Of(limit, count => devices.ListAsync(filter, count), device => device.Id, device => device);
        var items = new List<DeviceSummary>();
        foreach (var device in page.Items)
        {
            items.Add(await Describe(caller, devices, sessions, device));
        }

        return new Page<DeviceSummary>(items, page.Next);
    }

    private static async Task<DeviceSummary> Get(Caller caller, DeviceStore devices, SessionStore sessions, string device)
    {
        var known = (await devices.ListAsync(new DeviceFilter { Id = Text.Id("device", device) }, 1)).SingleOrDefault()
            ?? throw new RefusalException(Refusal.NotFound, $"Device {device} has neither streamed nor been placed.");
        caller.Require(known.Ward);
        return await Describe(caller, devices, sessions, known);
    }

    private static async Task<DeviceSummary> Place(
        Caller caller,
        WardRegister register,
        DeviceStore devices,
        SessionStore sessions,
        SessionEditor editor,
        string device,
        PlaceRequest request)
    {
        await register.PlaceOf(caller, device);
        var ward = await register.Ward(caller, request.Ward, Refusal.Invalid);
        var bed = request.Bed is null ? null : await register.Bed(ward.Id, request.Bed, Refusal.Invalid);
        var place = new DevicePlace(device, ward.Id, bed?.Id);
        var open = await OpenSessions(sessions, device);
        RefuseIfStartedElsewhere(open, place);
        await devices.PutAsync(place);
        await MoveAutomatic(caller, editor, open, place);
        return await Get(caller, devices, sessions, device);
    }

    public static async Task MoveAutomatic(Caller caller, SessionEditor editor, IEnumerable<SessionRecord> open, DevicePlace place)
    {
        foreach (var session in open.Where(session => session.Plan.Automatic && caller.Sees(session.Ward)))
        {
            await editor.Edit(session.Id, now =>
                Task.FromResult(now.Plan.Automatic ? now with { Ward = place.Ward, Bed = place.Bed } : now));
        }
    }

    private static async Task<NoContent> Unplace(
        Caller caller,
        WardRegister register,
        DeviceStore devices,
        SessionStore sessions,
        string device)
    {
        await register.PlaceOf(caller, device);
        RefuseIfStarted(await OpenSessions(sessions, device));
        await devices.RemoveAsync(device);
        return TypedResults.NoContent();
    }

    /// <summary>A session that someone started keeps its device in its ward, and at its bed if it has one.</summary>
    public static void RefuseIfStartedElsewhere(IEnumerable<SessionRecord> open, DevicePlace place) =>
        RefuseIfStarted(open.Where(session => session.Ward != place.Ward || (session.Bed is not null && session.Bed != place.Bed)));

    private static void RefuseIfStarted(IEnumerable<SessionRecord> open)
    {
        if (open.Any(session => !session.Plan.Automatic))
        {
            throw new RefusalException(
                Refusal.Conflict,
                "The device is in an open session. End that session, or take the device out of it, first.");
        }
    }

    public static async Task<List<SessionRecord>> OpenSessions(SessionStore sessions, string device) =>
        (await sessions.ListAsync(new SessionFilter { Device = device, Closed = false }, Page.LargestLimit)).FindAll(session =>
            !session.Plan.IsLate && session.Plan.Devices.Contains(device));

    private static async Task<DeviceSummary> Describe(Caller caller, DeviceStore devices, SessionStore sessions, KnownDevice device)
    {
        var channels = (await devices.LastFormatsAsync(device.Id)).SelectMany(format =>
            format.Channels.Select((name, i) => new DeviceChannel(name, format.Units[i], format.Rate)));
        var session = (await OpenSessions(sessions, device.Id)).Find(open => caller.Sees(open.Ward));
        var contact = await devices.ContactAsync(device.Id);
        return new DeviceSummary(
            device.Id,
            device.Ward,
            device.Bed,
            device.Placed,
            session?.Id,
            [.. channels.DistinctBy(channel => channel.Name)])
        {
            LastContactAt = contact?.At,
            SilentSeconds = contact is null ? null : Math.Max(0, Math.Round((DateTimeOffset.UtcNow - contact.At).TotalSeconds, 1)),
            BacklogSeconds = contact?.BacklogSeconds,
        };
    }
}
