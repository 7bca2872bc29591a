using System.IO.Hashing;
using EmgCluster.Dashboard;
using EmgCluster.Server.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace EmgCluster.Server.Dashboard;

/// <summary>Serves the dashboard's files, which hold no data. Its views are told apart by the URL's fragment, so no other path leads to it.</summary>
internal static class DashboardRoutes
{
    private const string Policy = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'";

    public static void MapDashboard(this IEndpointRouteBuilder app)
    {
        var files = app.MapGroup("").ExcludeFromDescription().AllowAnyone();
        foreach (var name in DashboardFiles.Names)
        {
            var (bytes, type) = (DashboardFiles.Read(name), TypeOf(name));
            var tag = new EntityTagHeaderValue($"\"{Convert.ToHexString(XxHash64.Hash(bytes))}\"");
            files.MapGet(name == "index.html" ? "/" : "/" + name, context =>
            {
                (context.Response.Headers.CacheControl, context.Response.Headers.ContentSecurityPolicy) = ("no-cache", Policy);
                return TypedResults.Bytes(bytes, type, entityTag: tag).ExecuteAsync(context);
            });
        }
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
