using EmgCluster.Server.Api;
using EmgCluster.Storage.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Access;

internal static class AuditRoutes
{
    public static void MapAudit(this IEndpointRouteBuilder api) => api.MapGet("/audit", List)
        .Allow(Role.Admin, Scope.Handler)
        .WithTags("Access")
        .WithSummary("Who read, exported, changed or erased what, newest first");

    private static Task<Page<AuditEntry>> List(Caller caller, AuditStore audit, string[] ward, string? who, string? action, string? cursor, int limit = Page.DefaultLimit)
    {
        var filter = new AuditFilter(caller.Narrow(ward), who, action, cursor);
        Require.That(action is null || AuditAction.All.Contains(new AuditAction(action)), $"action must be one of {string.Join(", ", AuditAction.All.Select(known => known.Name))}.");
        return Page.Of(limit, count => audit.ListAsync(filter, count), entry => entry.Id, entry => entry);
    }
}
