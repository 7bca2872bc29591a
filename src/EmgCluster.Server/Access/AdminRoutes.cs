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
        var admin = routes.MapGroup("/api").Allow(Role.Admin, Scope.Handler).WithTags("Access");
        admin.MapGet("/audit", List).WithSummary("Who read, exported, changed or erased what, newest first");
        admin.MapDelete("/people/{code}", (Caller caller, Erasure erasure, string code) => erasure.Erase(caller, code))
            .Audited(AuditAction.Erase)
            .WithSummary("Erase a person for good, with their sessions, samples, results and calibrations");
    }

    private static Task<Page<AuditEntry>> List(Caller caller, AuditStore audit, string[] ward, string? who, string? action, string? cursor, int limit = Page.DefaultLimit)
    {
        var filter = new AuditFilter(caller.Narrow(ward), who, action, cursor);
        Require.That(action is null || AuditAction.All.Contains(new AuditAction(action)), $"action must be one of {string.Join(", ", AuditAction.All.Select(known => known.Name))}.");
        return Page.Of(limit, count => audit.ListAsync(filter, count), entry => entry.Id, entry => entry);
    }
}
