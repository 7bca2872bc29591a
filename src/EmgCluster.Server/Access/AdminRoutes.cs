using EmgCluster.Server.Api;
using EmgCluster.Storage.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Access;

internal static class AdminRoutes
{
    public static void MapAdmin(this IEndpointRouteBuilder routes)
    {
        var admin = routes.MapGroup("/api").Allow(Role.Admin, Scope.Handler).WithTags("Access").AuditAnswers();
        admin.MapGet("/audit", List)
            .WithSummary("Who read, exported, changed or erased what, newest first")
            .WithDescription("`person` is a code. `from` and `to` are times, or whole days in UTC such as 2026-01-31.");
        admin.MapDelete("/people/{code}", (Caller caller, Erasure erasure, string code) => erasure.Erase(caller, code))
            .Audited(AuditAction.Erase)
            .WithSummary("Erase a person for good, with their sessions, samples, results and calibrations");
        admin.MapTokens();
    }

    private static Task<Page<AuditEntry>> List(
        Caller caller,
        AuditStore audit,
        string[] ward,
        string? who,
        string? action,
        string? person,
        string? from,
        string? to,
        string? cursor,
        int limit = Page.DefaultLimit)
    {
        var filter = new AuditFilter
        {
            Wards = caller.Narrow(ward),
            Who = who,
            Action = action,
            Person = person,
            From = Require.Time(nameof(from), from),
            Until = Require.Time(nameof(to), to, daysLater: 1),
            Before = cursor,
        };
        var actions = AuditAction.All.Select(known => known.Name).ToList();
        Require.That(action is null || actions.Contains(action), $"action must be one of {string.Join(", ", actions)}.");
        return Page.Of(limit, count => audit.ListAsync(filter, count), entry => entry.Id, entry => Describe(entry, caller));
    }

    /// <summary>The query of a request that spanned wards may name a person in one that is not the reader's.</summary>
    private static AuditEntry Describe(AuditEntry entry, Caller reader)
    {
        var described = entry with { Summary = AuditWording.Of(entry) };
        var isInReadersWards = reader.Wards is null || (entry.Ward is { } ward && reader.Sees(ward));
        return isInReadersWards ? described : described with { Target = entry.Target.Split('?')[0], Ward = null };
    }
}
