using EmgCluster.Server.Access;
using EmgCluster.Server.Hosting;
using EmgCluster.Server.Mqtt.Bridging;
using EmgCluster.Storage.Databases;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Api;

internal sealed record Health(string Status);

internal static class HealthRoute
{
    public static void MapHealth(this IEndpointRouteBuilder routes) => routes.MapGet("/health", Check)
        .AllowAnyone()
        .WithTags("Server")
        .WithSummary("200 while frames can be taken")
        .ProducesProblem(StatusCodes.Status503ServiceUnavailable);

    private static Results<Ok<Health>, ProblemHttpResult> Check(Database database, Eviction eviction, BridgeStatus bridge) =>
        eviction.Happened.IsCompleted ? Unwell("This silo has left the cluster.")
        : database.Fault is not null ? Unwell("The database cannot be used just now. The server's log has the cause.")
        : bridge.IsDown ? Unwell("The site's broker cannot be used just now. The server's log has the cause.")
        : TypedResults.Ok(new Health("ok"));

    private static ProblemHttpResult Unwell(string cause) => TypedResults.Problem(cause, statusCode: StatusCodes.Status503ServiceUnavailable);
}
