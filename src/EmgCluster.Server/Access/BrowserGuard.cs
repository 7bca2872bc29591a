using System.Net;
using Microsoft.AspNetCore.Http;

namespace EmgCluster.Server.Access;

/// <summary>Marks a page whose content security policy lets other sites frame it.</summary>
internal sealed record Frameable;

/// <summary>
/// Keeps other sites' pages from using a visitor's browser against the server, and tells browsers what our own pages may do.
/// </summary>
internal sealed class BrowserGuard(ServerOptions options) : IMiddleware
{
    // Styles may be inline because the printable report is one file.
    private const string ContentPolicy =
        "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; "
        + "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'";

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.OnStarting(AddHeaders, context);
        var request = context.Request;

        // A name that its owner has pointed at 127.0.0.1 would make that owner's pages count as ours.
        if (!options.Access.Required && request.Host.HasValue && !IsThisMachine(request.Host.Host))
        {
            return Refuse(context, "Without --auth the server answers only to localhost and loopback addresses.");
        }

        return request.Headers.Origin.All(origin => IsWelcome(origin, request))
            ? next(context)
            : Refuse(
                context,
                "Pages of another origin may not use this server. "
                + "Name that origin with --allow-origin, or a proxy's address with --public-url.");
    }

    private static bool IsThisMachine(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static Task Refuse(HttpContext context, string detail) =>
        TypedResults.Problem(detail, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context);

    private static Task AddHeaders(object state)
    {
        var context = (HttpContext)state;
        var headers = context.Response.Headers;
        headers.TryAdd("Content-Security-Policy", ContentPolicy);
        headers.TryAdd("Cache-Control", "no-store");
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers.XContentTypeOptions = "nosniff";

        // This older header cannot name other sites, so a page that they may frame goes without it.
        if (context.GetEndpoint()?.Metadata.GetMetadata<Frameable>() is null)
        {
            headers.XFrameOptions = "SAMEORIGIN";
        }

        if (context.Request.IsHttps && !IsThisMachine(context.Request.Host.Host))
        {
            headers.StrictTransportSecurity = "max-age=2592000";
        }

        return Task.CompletedTask;
    }

    private bool IsWelcome(string? origin, HttpRequest request) => options.Access.Origins
        .Append($"{request.Scheme}://{request.Host}")
        .Append(options.Access.PublicUrl?.GetLeftPart(UriPartial.Authority))
        .Contains(origin ?? "", StringComparer.OrdinalIgnoreCase);
}
