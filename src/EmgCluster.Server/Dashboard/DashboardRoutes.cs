using System.IO.Hashing;
using EmgCluster.Dashboard;
using EmgCluster.Server.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Net.Http.Headers;

namespace EmgCluster.Server.Dashboard;

/// <summary>Serves the dashboard's files, which hold no data. Its views are told apart by the URL's fragment.</summary>
internal static class DashboardRoutes
{
    private const string Index = "index.html";
    private const string NoSite = "'none'";

    public static void MapDashboard(this IEndpointRouteBuilder app)
    {
        var files = app.MapGroup("").ExcludeFromDescription().AllowAnyone();
        foreach (var name in DashboardFiles.Names)
        {
            files.MapFile(name == Index ? "/" : "/" + name, name, NoSite);
        }

        // The wall display has a path of its own, at which the page shows nothing else.
        // So a site that may frame it cannot frame a clinician's view.
        var framers = app.ServiceProvider.GetRequiredService<ServerOptions>().Access.FrameOrigins;
        files.MapFile("/wall", Index, string.Join(' ', framers.Prepend("'self'"))).WithMetadata(new Frameable());
    }

    /// <param name="framers">The sites that may show it in a frame.</param>
    private static IEndpointConventionBuilder MapFile(this IEndpointRouteBuilder files, string path, string name, string framers)
    {
        var bytes = DashboardFiles.Read(name);
        var tag = new EntityTagHeaderValue($"\"{Convert.ToHexString(XxHash64.Hash(bytes))}\"");
        var policy = $"default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors {framers}; object-src 'none'";
        return files.MapGet(path, context =>
        {
            context.Response.Headers.CacheControl = "no-cache";
            context.Response.Headers.ContentSecurityPolicy = policy;
            return TypedResults.Bytes(bytes, TypeOf(name), entityTag: tag).ExecuteAsync(context);
        });
    }

    private static string TypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".js" => "text/javascript; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".svg" => "image/svg+xml",
        ".woff2" => "font/woff2",
        _ => "application/octet-stream",
    };
}
