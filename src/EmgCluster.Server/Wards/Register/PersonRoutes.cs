using System.Text.Json.Serialization;
using EmgCluster.Grains;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Wards.Control;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Wards.Register;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record PersonRequest(string? Code, string? Ward);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record MoveRequest(string? Ward);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record MergeRequest(string? Into);

internal sealed record CalibrationSummary(
    string Muscle,
    string? Side,
    double Mvc,
    string? Unit,
    DateTimeOffset MeasuredAt,
    string Session,
    string Device)
{
    public static CalibrationSummary Of(KeptCalibration kept) =>
        new(
            kept.Muscle,
            kept.Side,
            kept.Calibration.Mvc,
            kept.Calibration.Unit,
            kept.Calibration.MeasuredAt,
            kept.Calibration.Session,
            kept.Calibration.Device);
}

internal static class PersonRoutes
{
    public static void MapPersonRoutes(this IEndpointRouteBuilder people)
    {
        people.MapGet("", List).Allow(Role.Viewer, Scope.Handler).WithSummary("List people by their codes");
        people.MapPost("", Add).Allow(Role.Clinician, Scope.Handler).WithSummary("Add a person under a pseudonymous code");
        people.MapGet("/{code}", Get).Allow(Role.Viewer, Scope.Handler).WithSummary("One person");
        people
            .MapPut("/{code}", Move)
            .Allow(Role.Clinician, Scope.Handler)
            .WithSummary("Move a person to another ward; earlier sessions stay where they were");
        people
            .MapPost("/{code}/merge", Merge)
            .Allow(Role.Admin, Scope.Handler)
            .WithSummary("Give all of a person's sessions to another code of the same person, and remove this one");
        people
            .MapGet("/{code}/calibrations", Calibrations)
            .Allow(Role.Viewer, Scope.Handler)
            .WithSummary("List a person's calibrations, newest first");
    }

    private static Task<Page<Person>> List(
        Caller caller, PersonStore people, string[] ward, string? cursor, int limit = Page.DefaultLimit) =>
        Page.Of(limit, count => people.ListAsync(caller.Narrow(ward), cursor, count), person => person.Code, person => person);

    private static async Task<Created<Person>> Add(
        Caller caller,
        WardRegister register,
        PersonStore people,
        TimeProvider clock,
        PersonRequest request)
    {
        var ward = await register.Ward(caller, request.Ward, Refusal.Invalid);
        var person = new Person(Text.Id("code", request.Code), ward.Id, clock.StoredNow());
        if (await people.AddAsync(person))
        {
            return TypedResults.Created($"/api/people/{person.Code}", person);
        }

        // A second code for someone who has only moved ward would split their record.
        var holder = await people.MatchAsync(person.Code);
        throw new RefusalException(Refusal.Conflict, holder switch
        {
            not null when !caller.Sees(holder.Ward) =>
                "That code is taken by a person in another ward. "
                + "If it is the same person, ask a clinician of both wards to move them here. If not, choose another.",
            not null when holder.Code != person.Code =>
                $"That code is taken, as {holder.Code}: letter case does not tell two people apart. Use that one, or choose another.",
            _ => "That code is taken. Choose another.",
        });
    }

    private static Task<Person> Get(Caller caller, WardRegister register, string code) => register.Person(caller, code, Refusal.NotFound);

    private static async Task<Person> Move(Caller caller, WardRegister register, PersonStore people, string code, MoveRequest request)
    {
        var moved = await Get(caller, register, code) with { Ward = (await register.Ward(caller, request.Ward, Refusal.Invalid)).Id };
        await people.MoveAsync(moved.Code, moved.Ward);
        return moved;
    }

    // The two are one person, so every session keeps the calibration that it was scored on.
    // The code goes last, so asking again finishes a merge.
    private static async Task<Person> Merge(
        Caller caller,
        WardRegister register,
        PersonStore people,
        SessionStore sessions,
        SessionEditor editor,
        string code,
        MergeRequest request)
    {
        var merged = await Get(caller, register, code);
        var kept = await register.Person(caller, Text.Id("into", request.Into), Refusal.Invalid);
        Require.That(merged.Code != kept.Code, "Those are one person already. Give the other code as into.");
        var theirs = await sessions.ListAsync(new SessionFilter { Person = merged.Code, WithImports = true }, int.MaxValue);
        theirs.ForEach(session => caller.Require(session.Ward));
        foreach (var session in theirs)
        {
            await editor.Edit(session.Id, now => Task.FromResult(now with { Person = kept.Code }));
        }

        await people.MergeAsync(merged.Code, kept.Code);
        return kept;
    }

    private static async Task<Page<CalibrationSummary>> Calibrations(
        Caller caller,
        WardRegister register,
        CalibrationStore calibrations,
        string code,
        string? cursor,
        int limit = Page.DefaultLimit)
    {
        var person = await Get(caller, register, code);
        return await Page.Of(limit, count => calibrations.ListAsync(person.Code, cursor, count), kept => kept.Id, CalibrationSummary.Of);
    }
}
