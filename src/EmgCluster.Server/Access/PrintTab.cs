using EmgCluster.Storage.Access;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Access;

/// <summary>A printable report stays open in a tab of its own, where the dashboard cannot clear it when its reader signs out.</summary>
internal static class PrintTab
{
    private const string Script = "print-tab.js";

    /// <summary>Adds a script that clears the tab to each page that is served to a sign-in. A program gets the page as it is.</summary>
    public static RouteGroupBuilder ClearPagesOnSignOut(this RouteGroupBuilder routes) =>
        routes.AddEndpointFilter(
            async (invocation, next) =>
            {
                var answer = await next(invocation);
                var context = invocation.HttpContext;
                if (answer is not ContentHttpResult { ResponseContent: { } page, ContentType: { } type }
                    || !type.StartsWith("text/html", StringComparison.Ordinal)
                    || context.Features.Get<Caller>()?.Credential?.Kind != CredentialKind.SignIn)
                {
                    return answer;
                }

                // The script goes ahead of the policy in the page's own head, which allows none.
                // Its path is relative, as behind a proxy it must be.
                var root = string.Concat(Enumerable.Repeat("../", context.Request.Path.Value!.Count(letter => letter == '/') - 1));
                var policy = page.IndexOf("<meta http-equiv=\"Content-Security-Policy\"", StringComparison.Ordinal);
                context.Response.Headers.ContentSecurityPolicy += "; script-src 'self'";
                return TypedResults.Text(page.Insert(policy, $"<script src=\"{root}{Script}\"></script>"), type);
            });
}
