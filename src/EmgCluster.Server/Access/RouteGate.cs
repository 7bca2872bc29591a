using EmgCluster.Server.Sessions;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Sessions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Access;

/// <summary>Holds each request to its route's <see cref="Rule"/>, before any of its body is read.</summary>
internal sealed class RouteGate(
    ServerOptions options,
    CredentialStore credentials,
    SessionStore sessions,
    CredentialWatch watch,
    AuditTrail trail) : IMiddleware
{
    /// <summary>A browser's EventSource can send no header, so a screen may give its token in the query, as RFC 6750 allows.</summary>
    public const string TokenParameter = "access_token";

    private const string Bearer = "Bearer ";

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var rule = context.GetEndpoint()?.Metadata.GetMetadata<Rule>();
        var isForScreens = rule is { Scope: Scope.Paired };
        if (!options.Access.Required && !isForScreens)
        {
            context.Features.Set(Caller.Local());
            await next(context);
            return;
        }

        // What is not a route is routing's own 404, 405 or 415.
        if (context.GetEndpoint() is not RouteEndpoint || rule is { Least: null })
        {
            await next(context);
        }
        else if (await Identify(context.Request, isForScreens) is not { } credential)
        {
            var cure = isForScreens
                ? "This screen is not paired, or has been unpaired. Pair it with a code from Set-up."
                : "Sign in, or send a token as 'Authorization: Bearer TOKEN'. A revoked or expired one is not taken.";
            await Challenge(context.Response, cure).ExecuteAsync(context);
        }
        else
        {
            using var lease = watch.Watch(credential, context.Abort);
            await Serve(context, rule, Caller.Of(credential), next);
        }
    }

    public static IResult Challenge(HttpResponse response, string detail)
    {
        response.Headers.WWWAuthenticate = Bearer.TrimEnd();
        return TypedResults.Problem(detail, statusCode: StatusCodes.Status401Unauthorized);
    }

    /// <summary>Takes the token out of the query, so that it reaches neither the audit trail nor a trace.</summary>
    private static string? TakeQueryToken(HttpRequest request)
    {
        if (!request.Query.TryGetValue(TokenParameter, out var token))
        {
            return null;
        }

        request.QueryString = QueryString.Create(
            request.Query.Where(each => !each.Key.Equals(TokenParameter, StringComparison.OrdinalIgnoreCase)));
        return token;
    }

    private async Task<Credential?> Identify(HttpRequest request, bool isForScreens)
    {
        var inQuery = TakeQueryToken(request);
        var header = request.Headers.Authorization.ToString();
        if (header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            var token = header[Bearer.Length..].Trim();
            return await credentials.VerifyAsync(CredentialKind.Token, token)
                ?? await credentials.VerifyAsync(CredentialKind.Screen, token);
        }

        return isForScreens && inQuery is not null
            ? await credentials.VerifyAsync(CredentialKind.Screen, inQuery)
            : await credentials.VerifyAsync(CredentialKind.SignIn, SignInCookie.Read(request));
    }

    private async Task Serve(HttpContext context, Rule? rule, Caller caller, RequestDelegate next)
    {
        context.Features.Set(caller);
        var audit = rule is { Scope: Scope.None } || !options.Access.Required ? null : new RequestAudit(context, caller, trail);
        if (rule is null)
        {
            throw new ForbiddenException("This route has no access rule, so nobody may use it.");
        }

        await Check(context, rule, caller);
        if (audit is not null)
        {
            await audit.Admit();
        }

        await next(context);
    }

    private async Task Check(HttpContext context, Rule rule, Caller caller)
    {
        if (rule.Scope == Scope.Paired ? caller.Role != rule.Least : caller.Role < rule.Least)
        {
            throw new ForbiddenException($"This needs the {rule.Least!.Value.Name()} role, and yours is {caller.Role.Name()}.");
        }

        switch (rule.Scope)
        {
            case Scope.Session:
                caller.Require((await sessions.RequireAsync((string)context.GetRouteValue("id")!)).Ward);
                break;
            case Scope.Ward:
                caller.Require((string)context.GetRouteValue("ward")!);
                break;
            case Scope.Paired:
                caller.Require(caller.Wards!.Single());
                break;
        }
    }
}
