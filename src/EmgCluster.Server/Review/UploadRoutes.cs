using EmgCluster.Contracts;
using EmgCluster.Recordings;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Limiting;
using EmgCluster.Server.Sessions;
using EmgCluster.Server.Wards;
using EmgCluster.Server.Wards.Control;
using EmgCluster.Server.Wards.Templates;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Review;

/// <summary>The query of an upload.</summary>
/// <param name="Name">Used only in messages.</param>
/// <param name="Sheet">The sheet, variable or stream to read, in a file that has several.</param>
/// <param name="AddPerson">Adds the person if there is none with that code, once the file has been taken.</param>
/// <param name="At">When it was recorded, if the file does not say or is wrong.</param>
/// <param name="Template">The id of the ward's template that the recording follows from its first sample.</param>
/// <param name="Muscles">One for each channel that is taken, as with the sides and MVCs.</param>
internal sealed record UploadQuery(
    [FromQuery(Name = "name")] string? Name,
    [FromQuery(Name = "ward")] string? Ward,
    [FromQuery(Name = "person")] string? Person,
    [FromQuery(Name = "rate")] double? Rate,
    [FromQuery(Name = "sheet")] string? Sheet,
    [FromQuery(Name = "channel")] string[] Channels,
    [FromQuery(Name = "addPerson")] bool? AddPerson,
    [FromQuery(Name = "at")] string? At,
    [FromQuery(Name = "sets")] int? Sets,
    [FromQuery(Name = "repetitions")] int? Repetitions,
    [FromQuery(Name = "mvcPercent")] double? MvcPercent,
    [FromQuery(Name = "holdSeconds")] double? HoldSeconds,
    [FromQuery(Name = "template")] string? Template,
    [FromQuery(Name = "muscle")] string[] Muscles,
    [FromQuery(Name = "side")] string[] Sides,
    [FromQuery(Name = "mvc")] double[] Mvcs)
{
    public Prescription? Prescription() =>
        (Sets ?? Repetitions ?? MvcPercent ?? HoldSeconds) is null
            ? null
            : new PrescriptionRequest(Sets ?? 1, Repetitions ?? 0, MvcPercent, HoldSeconds).Checked();
}

/// <param name="Kind"><c>emg</c>, <c>envelope</c>, <c>timing</c>, <c>other</c> or <c>empty</c>.</param>
/// <param name="Chosen">An upload takes it unless it is told otherwise.</param>
internal sealed record FileChannel(string Name, string? Unit, double Rate, string Kind, bool Chosen);

internal sealed record FileContents(IReadOnlyList<FileChannel> Channels, IReadOnlyList<string> Warnings, DateTime? StartedAt);

/// <summary>The routes that take a file.</summary>
internal static class UploadRoutes
{
    public static void MapUploadRoutes(this IEndpointRouteBuilder review)
    {
        review.MapPost("/recordings", Upload).Heavy().Allow(Role.Clinician, Scope.Handler)
            .WithSummary("Make a closed session of a recording")
            .WithDescription(
                $"The body is the file itself, of at most {UploadFile.LargestBytes >> 20} MiB. "
                + "`rate` and `channel` are as for emg analyze; `name` is used only in messages.");
        review
            .MapPost("/recordings/inspect", Inspect)
            .Heavy()
            .Allow(Role.Clinician, Scope.None)
            .WithSummary("List the channels of the file in the body, and store nothing");
    }

    private static async Task<Created<SessionSummary>> Upload(
        HttpContext http, Caller caller, Uploads uploads, SessionStore sessions, WardStore wards, PersonStore people,
        TemplateStore templates, TimeProvider clock, [AsParameters] UploadQuery query)
    {
        var known = query.Person is null ? null : await people.MatchAsync(Text.Id("A person's code", query.Person));
        if (query.Person is not null && known is null && query.AddPerson != true)
        {
            throw new RefusalException(Refusal.NotFound, "There is no such person.");
        }

        var ward = query.Ward ?? known?.Ward ?? EmgStreams.DefaultWard;
        caller.Require(known?.Ward ?? ward);
        caller.Require(ward);
        Require.That(await wards.FindAsync(ward) is not null, "There is no such ward.");
        Require.That(known is null || known.Ward == ward, "The person is in another ward.");
        var at = Require.Time("at", query.At);
        Require.That(at is null || (at > DateTimeOffset.UnixEpoch && at <= clock.GetUtcNow()), "at must lie in the past, and after 1970.");
        var added = known is null && query.Person is { } code ? new Person(code, ward, clock.StoredNow()) : null;
        var order = new UploadOrder(
            OptionsOf(query.Rate, query.Sheet),
            query.Channels,
            ward,
            (known ?? added)?.Code,
            caller.Name,
            at,
            query.Prescription(),
            added)
        {
            Programme = query.Template is { } template ? (await templates.RequireAsync(ward, template)).Programme : null,
            Muscles = new UploadMuscles(query.Muscles, query.Sides, query.Mvcs),
        };
        Require.That(order.Programme is null || order.Prescription is null, "Give a prescription or a template, not both.");

        using var file = await UploadFile.Receive(http, query.Name);
        var id = await uploads.Store(file.Path, order, http.RequestAborted);
        return TypedResults.Created($"/api/sessions/{id}", SessionSummary.Of(await sessions.RequireAsync(id)));
    }

    private static async Task<FileContents> Inspect(HttpContext http, ReviewQueue queue, string? name, double? rate, string? sheet)
    {
        var options = OptionsOf(rate, sheet);
        using var upload = await UploadFile.Receive(http, name);
        using var file = await queue.Run(() => Recording.Open(upload.Path, options), http.RequestAborted);
        var channels = file.Channels.Select(channel => new FileChannel(
            channel.Name,
            channel.Unit,
            channel.Rate,
            JsonName.Of(channel.Kind),
            channel.IsEmg));
        return new FileContents([.. channels], file.Warnings, file.StartedAt);
    }

    private static RecordingOptions OptionsOf(double? rate, string? sheet)
    {
        Require.That(rate is null or (> 0 and < double.PositiveInfinity), "rate must be above 0.");
        return new RecordingOptions { Rate = rate, Part = sheet };
    }
}
