using System.Globalization;
using System.Text.Json.Serialization;
using EmgCluster.Contracts;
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
internal sealed record NoteRequest(string? Text);

/// <param name="Seconds">On the session's clock; left out, it is the present.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record MarkerRequest(string? Label, double? Seconds = null);

/// <summary>The routes for a session's notes and markers.</summary>
internal static class RemarkRoutes
{
    public static void MapRemarkRoutes(this IEndpointRouteBuilder sessions)
    {
        sessions.MapPost("/{id}/notes", Annotate).Allow(Role.Clinician, Scope.Session).WithSummary("Add a note");
        sessions
            .MapPut("/{id}/notes/{note}", Correct)
            .Allow(Role.Clinician, Scope.Session)
            .WithSummary("Correct a note; its earlier text is kept");
        sessions.MapGet("/{id}/notes", Notes).Allow(Role.Viewer, Scope.Session).WithSummary("List a session's notes, oldest first");
        sessions.MapPost("/{id}/markers", Mark).Allow(Role.Clinician, Scope.Session).WithSummary("Put a label at a time of the session");
        sessions
            .MapGet("/{id}/markers", Markers)
            .Allow(Role.Viewer, Scope.Session)
            .WithSummary("List a session's markers, in the order in which they were made");
    }

    private static async Task<Created<Note>> Annotate(Caller caller, IGrainFactory grains, string id, NoteRequest request)
    {
        var added = await grains.GetGrain<ISessionCare>(id).Annotate(Text.Note("text", request.Text), caller.Name, null);
        return TypedResults.Created((string?)null, Note.Of(added, []));
    }

    private static async Task<Note> Correct(
        Caller caller,
        EventStore events,
        IGrainFactory grains,
        string id,
        long note,
        NoteRequest request)
    {
        var original = note > 0 && await events.PageAsync(id, note - 1, 1) is [{ Type: SessionEventTypes.Note } found]
            ? found
            : throw new RefusalException(Refusal.NotFound, "The session has no such note.");
        await grains.GetGrain<ISessionCare>(id).Annotate(Text.Note("text", request.Text), caller.Name, note);
        return Note.Of(original, await Corrections(events, id));
    }

    private static async Task<Page<Note>> Notes(EventStore events, string id, long cursor = 0, int limit = Page.DefaultLimit)
    {
        var corrections = await Corrections(events, id);
        return await Page.Of(
            limit,
            count => events.PageAsync(id, cursor, count, SessionEventTypes.Note),
            CursorOf,
            note => Note.Of(note, corrections));
    }

    private static async Task<Created<SessionMarker>> Mark(Caller caller, IGrainFactory grains, string id, MarkerRequest request)
    {
        var label = Text.Label("label", request.Label);
        return TypedResults.Created(
            (string?)null,
            await grains.GetGrain<ISessionCare>(id).Mark(new MarkerDetail(label, MarkerDetail.FromPerson, caller.Name), request.Seconds));
    }

    private static async Task<Page<SessionMarker>> Markers(
        SessionStore sessions,
        TrackStore tracks,
        EventStore events,
        string id,
        long cursor = 0,
        int limit = Page.DefaultLimit)
    {
        // The tracks are read last, so that they include every one that a marker names.
        var page = await Page.Of(limit, count => events.PageAsync(id, cursor, count, SessionEventTypes.Marker), CursorOf, marker => marker);
        var clock = new SessionClock(await sessions.RequireAsync(id), await tracks.OfSessionAsync(id));
        return new Page<SessionMarker>([.. page.Items.Select(marker => SessionMarker.Of(marker, clock))], page.Next);
    }

    private static Task<List<SessionEvent>> Corrections(EventStore events, string id) =>
        events.PageAsync(id, 0, int.MaxValue, SessionEventTypes.NoteCorrected);

    private static string CursorOf(SessionEvent lasting) => lasting.Sequence.ToString(CultureInfo.InvariantCulture);
}
