using System.Text.Json;
using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Recordings;
using EmgCluster.Server.Access;
using EmgCluster.Server.Limiting;
using EmgCluster.Storage;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace EmgCluster.Server.Api;

/// <summary>
/// Turns what a route throws into RFC 9457 problem details. Anything unforeseen is left to be logged, and gets a bare 500.
/// </summary>
internal sealed class Problems(RefusalLog refusals, ILogger<Problems> logger) : IExceptionHandler
{
    /// <summary>A silo or the database is away, and trying again will help.</summary>
    public static bool IsOutage(Exception failure) => failure is OrleansException or TimeoutException;

    public async ValueTask<bool> TryHandleAsync(HttpContext httpContext, Exception exception, CancellationToken cancellationToken)
    {
        if (exception is LimitException limit)
        {
            refusals.Count(limit.Flag);
            await limit.Answer(httpContext);
            return true;
        }

        if (exception is StorageRefusedException { IsBadValue: false })
        {
            logger.RequestFailed(exception);
        }

        if (Describe(exception) is not var (status, detail))
        {
            return false;
        }

        if (status == StatusCodes.Status503ServiceUnavailable)
        {
            httpContext.Response.Headers.RetryAfter = "1";
        }

        await TypedResults.Problem(detail, statusCode: status).ExecuteAsync(httpContext);
        return true;
    }

    private static (int Status, string Detail)? Describe(Exception exception) =>
        exception switch
        {
            ForbiddenException => (StatusCodes.Status403Forbidden, exception.Message),
            RefusalException { Kind: Refusal.NotFound } => (StatusCodes.Status404NotFound, exception.Message),
            RefusalException { Kind: Refusal.Conflict } or WriteConflictException => (StatusCodes.Status409Conflict, exception.Message),
            RefusalException or AnalysisException or RecordingException => (StatusCodes.Status400BadRequest, exception.Message),
            BadHttpRequestException { InnerException: JsonException json } =>
                (StatusCodes.Status400BadRequest, $"The body is not the JSON that this route takes. {Explain(json)}"),
            BadHttpRequestException when exception.Message.StartsWith("Implicit body", StringComparison.Ordinal) =>
                (StatusCodes.Status400BadRequest, "This route needs a JSON body."),
            BadHttpRequestException bad => (bad.StatusCode, bad.Message),
            StorageRefusedException { IsBadValue: true } => (StatusCodes.Status400BadRequest, exception.Message),
            StorageRefusedException => (
                StatusCodes.Status500InternalServerError,
                "The database refused this, and trying again will not help. The server's log has the cause."),
            StorageUnavailableException =>
                (StatusCodes.Status503ServiceUnavailable, "The database cannot be used just now. Try again shortly."),

            // A silo that is leaving the cluster cancels the calls that it has under way.
            _ when IsOutage(exception) || exception is OperationCanceledException =>
                (StatusCodes.Status503ServiceUnavailable, "Part of the cluster is not answering. Try again shortly."),
            _ => null,
        };

    // The serializer's own messages name our types, which mean nothing to a caller.
    private static string Explain(JsonException json) =>
        json.InnerException is JsonException syntax ? syntax.Message
        : json.Message.Contains("could not be mapped", StringComparison.Ordinal) ? $"It has no member {json.Path}."
        : json.Message.Split("missing required properties", 2) is [_, var missing] ? $"It lacks members{missing}"
        : $"The value at {json.Path ?? "$"} is of the wrong kind.";
}
