using EmgCluster.Analysis;
using EmgCluster.Analysis.Lab;
using EmgCluster.Reports.Events;
using EmgCluster.Reports.Lab;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Limiting;
using EmgCluster.Server.Sessions;
using EmgCluster.Server.Wards.Register;
using EmgCluster.Storage.Sessions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace EmgCluster.Server.Lab;

/// <summary>The routes that do for stored sessions what the laboratory commands do for files.</summary>
internal static class LabRoutes
{
    private const string Shared =
        "`format=html` gives the page of plots. With `analysis`, its contractions and any corrected marks are used.";

    public static IServiceCollection AddLab(this IServiceCollection services) =>
        services.AddSingleton<SessionLab>().AddSingleton<WardStudy>();

    public static void MapLab(this IEndpointRouteBuilder review)
    {
        review.MapGet("/sessions/{id}/cycles", Cycles).Heavy().Allow(Role.Viewer, Scope.Session)
            .WithSummary("A session's mean curves over strides or repetitions")
            .WithDescription($"As `emg cycles --json`, with the session's markers as events. {Shared}")
            .Produces<CyclesReport>();
        review.MapGet("/sessions/{id}/epochs", Epochs).Heavy().Allow(Role.Viewer, Scope.Session)
            .WithSummary("Each muscle's response to each marker of a session")
            .WithDescription($"As `emg epochs --json`. {Shared}")
            .Produces<EpochsReport>();
        review.MapGet("/wards/{ward}/study", Study).Allow(Role.Clinician, Scope.Ward).Audited(AuditAction.Export)
            .WithSummary("A table of all of a study's closed sessions")
            .WithDescription(
                "`table` is one that `emg analyze --layout` writes. `mvcFrom` is the condition that holds each person's maximal efforts.")
            .Produces<Stream>(contentType: "text/csv");
    }

    private static async Task<IResult> Cycles(
        SessionStore sessions,
        SessionLab lab,
        HttpContext http,
        string id,
        string[] @event,
        string[] offEvent,
        string[] pair,
        string? from,
        string? side,
        string? analysis,
        bool repetitions = false,
        string format = "json")
    {
        var source = new CycleSource
        {
            Events = @event,
            OffEvents = offEvent,
            From = from,
            Repetitions = repetitions,
            Side = side is null ? null : EnumNames.Parse<Side>(nameof(side), side),
        };
        var options = new CyclesOptions { Source = source, Pairs = Array.ConvertAll(pair, MusclePair.Parse) };
        var session = await sessions.RequireAsync(id);
        return await lab.Answer(session, analysis, new CyclesJob(new(CyclesJob.DefaultChain), options), format, http);
    }

    private static async Task<IResult> Epochs(
        SessionStore sessions,
        SessionLab lab,
        HttpContext http,
        string id,
        string[] @event,
        string[] answer,
        double? windowSeconds,
        string? analysis,
        string detector = "auto",
        string format = "json")
    {
        var search = new EpochSettings();
        search = search with
        {
            WindowSeconds = windowSeconds ?? search.WindowSeconds,
            Bursts = search.Bursts with { Detector = EnumNames.Parse<BurstDetector>(nameof(detector), detector) },
        };
        search.Validate();
        var options = new EpochsOptions { Events = @event, Answers = answer, Search = search };
        return await lab.Answer(await sessions.RequireAsync(id), analysis, new EpochsJob(new(new ChainSettings()), options), format, http);
    }

    private static async Task<IResult> Study(
        Caller caller,
        WardRegister register,
        WardStudy study,
        HttpContext http,
        string ward,
        string? mvcFrom,
        string table = WardStudy.Summary)
    {
        var found = await register.Ward(caller, ward, Refusal.NotFound);
        Require.That(WardStudy.TableNames.Contains(table), $"table must be one of {string.Join(", ", WardStudy.TableNames)}.");
        Require.That(
            found.Kind == "study",
            "Only a study has these tables, and this is a ward. Make it a study, or export its sessions one by one.");
        var trials = await study.TrialsOf(found.Id);
        Require.That(
            mvcFrom is null || trials.Exists(trial => trial.IsOf(mvcFrom)),
            $"No session is of the condition \"{mvcFrom}\". Give those of maximal efforts the marker \"condition: {mvcFrom}\".");
        trials.ForEach(trial => http.Features.Get<RequestAudit>()?.Note(SessionSummary.Of(trial.Session)));
        return TypedResults.Stream(
            body => study.Write(trials, table, mvcFrom, body, http.RequestAborted),
            "text/csv; charset=utf-8",
            $"study-{table}.csv");
    }
}
