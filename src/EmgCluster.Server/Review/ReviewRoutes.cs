using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Recordings;
using EmgCluster.Reports.Html;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Lab;
using EmgCluster.Server.Limiting;
using EmgCluster.Server.Sessions;
using EmgCluster.Server.Visits;
using EmgCluster.Sessions.Views;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace EmgCluster.Server.Review;

/// <summary>The routes for looking back at sessions.</summary>
internal static class ReviewRoutes
{
    public static IServiceCollection AddReview(this IServiceCollection services) => services
        .AddSingleton<AnalysisStore>()
        .AddSingleton<ReviewQueue>()
        .AddSingleton<Reanalysis>()
        .AddSingleton<Exports>()
        .AddSingleton<PrintableReport>()
        .AddSingleton<VisitReader>()
        .AddSingleton<Uploads>()
        .AddLab();

    public static void MapReview(this IEndpointRouteBuilder api)
    {
        var review = api.MapGroup("").WithTags("Review");
        var session = review.MapGroup("/sessions/{id}").Allow(Role.Viewer, Scope.Session);
        session.MapGet("/signal", Signal)
            .WithSummary("A stretch of one channel's raw signal, thinned for a plot")
            .WithDescription(
                "`row` is an index into the report's `session.rows`, with `from` and `to` on the session's clock. "
                + "`channel` is one into its `channels`, with seconds from that track's first sample.");
        session.MapGet("/analyses", Analyses).WithSummary("List a session's further analyses, newest first");
        session.MapPost("/analyses", Analyse).Heavy().Allow(Role.Clinician, Scope.Session)
            .WithSummary("Analyse a closed session again, with other settings or from corrected marks")
            .WithDescription("The original report stays. Give the new one's id as `analysis` to the report and export routes.");
        session.MapGet("/report.html", Print).Audited(AuditAction.Export).Produces<string>(contentType: "text/html")
            .WithSummary("The visit as a printable page, with the report as its appendix")
            .WithDescription(LocalZone.Description);
        session.MapGet("/report.txt", Note).Audited(AuditAction.Export).Produces<string>(contentType: "text/plain")
            .WithSummary("The visit as plain text, for a patient's notes")
            .WithDescription(LocalZone.Description);
        session.MapGet("/export", Export).Allow(Role.Clinician, Scope.Session).Audited(AuditAction.Export)
            .WithSummary("The session as a file")
            .WithDescription(
                "`format` is `json` for the report, `fhir` for the visit as a FHIR R4 document, `edf` or `bdf` for the samples, "
                + "or `csv` with a `table`: `contractions`, `channels`, `repetitions`, `artifacts`, `markers` or `samples`.")
            .Produces<Stream>(contentType: "application/octet-stream");
        review.MapUploadRoutes();
        review.MapLab();
        review
            .MapGet("/people/{code}/progress", Progress)
            .Allow(Role.Viewer, Scope.Handler)
            .WithSummary("A person's sessions with their totals, newest first");
    }

    private static async Task<SignalView> Signal(
        SessionStore sessions, TrackStore tracks, SampleLog log, string id, CancellationToken cancellation,
        int? row = null, int channel = 0, double from = 0, double? to = null, int points = 1000)
    {
        Require.Within(nameof(points), points, 1, 20_000);
        Require.That(from <= (to ?? double.MaxValue), "from must not be later than to.");
        var all = await tracks.OfSessionAsync(id);
        var session = await sessions.RequireAsync(id);
        if (SessionRecording.WhyNot(all) is { } reason)
        {
            throw new RefusalException(Refusal.Conflict, reason);
        }

        var channels = ReportedChannel.Of(all.Where(session.Plan.Analyses));
        var rows = row is null
            ? SignalRow.Apart(session.Plan, channels)
            : SignalRow.Aligned(session.Plan, channels, new SessionClock(session, all));
        Require.Within(row is null ? nameof(channel) : nameof(row), row ?? channel, 0, rows.Count - 1);
        return await SignalView.Read(log, rows[row ?? channel], from, to ?? double.MaxValue, points, cancellation);
    }

    private static Task<Page<StoredAnalysis>> Analyses(AnalysisStore analyses, string id, string? cursor, int limit = Page.DefaultLimit) =>
        Page.Of(limit, count => analyses.ListAsync(id, cursor, count), analysis => analysis.Id, analysis => analysis);

    private static async Task<Created<StoredAnalysis>> Analyse(
        Caller caller, SessionStore sessions, Reanalysis reanalysis, string id, AnalysisRequest request, CancellationToken cancellation)
    {
        var session = await sessions.RequireAsync(id);
        var analysis = await reanalysis.Run(session, request, caller.Name, cancellation);
        return TypedResults.Created($"/api/sessions/{session.Id}/report?analysis={analysis.Id}", analysis);
    }

    private static async Task<IResult> Print(
        SessionStore sessions,
        PrintableReport printable,
        HttpContext http,
        string id,
        string? analysis,
        string? tz)
    {
        var page = await printable.Build(await sessions.RequireAsync(id), analysis, LocalZone.Of(tz), http.RequestAborted);
        http.Response.Headers.ContentSecurityPolicy = HtmlReport.ContentSecurityPolicy;
        return TypedResults.Text(page, "text/html; charset=utf-8");
    }

    private static async Task<IResult> Note(VisitReader visits, string id, string? tz) =>
        TypedResults.Text(VisitText.Of(await visits.ReadAsync(id, LocalZone.Of(tz))), "text/plain; charset=utf-8");

    private static async Task<IResult> Export(
        SessionStore sessions,
        Exports exports,
        string id,
        string? table,
        string? analysis,
        string? tz,
        CancellationToken cancellation,
        string format = "json") =>
        await exports.Export(await sessions.RequireAsync(id), format, table, analysis, LocalZone.Of(tz), cancellation);

    private static async Task<Page<SessionStatus>> Progress(
        Caller caller,
        PersonStore people,
        SessionStore sessions,
        IGrainFactory grains,
        string code,
        string? cursor,
        int limit = 20)
    {
        var filter = new SessionFilter { Person = (await RequirePerson(people, caller, code)).Code, Wards = caller.Wards, Before = cursor };
        var ids = await Page.Of(limit, count => sessions.ListAsync(filter, count), session => session.Id, session => session.Id);
        return new Page<SessionStatus>(await grains.StatusesOf(ids.Items), ids.Next);
    }

    private static async Task<Person> RequirePerson(PersonStore people, Caller caller, string code)
    {
        var person = await people.MatchAsync(code) ?? throw new RefusalException(Refusal.NotFound, "There is no such person.");
        caller.Require(person.Ward);
        return person;
    }
}
