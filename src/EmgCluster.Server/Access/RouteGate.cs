using EmgCluster.Server.Sessions;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Sessions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.Access;

/// <summary>Holds each request to its route's <see cref="Rule"/>, before any of its body is read.</summary>
internal sealed class RouteGate(ServerOptions options, CredentialStore credentials, SessionStore sessions, CredentialWatch watch, AuditTrail trail) : IMiddleware
{
    private const string Bearer = "Bearer ";

    public async Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (!options.Access.Required)
        {
            context.Features.Set(Caller.Local());
            await next(context);
            return;
        }

        // What is not a route is routing's own 404, 405 or 415.
        if (context.GetEndpoint() is not RouteEndpoint route || route.Metadata.GetMetadata<Rule>() is { Least: null })
        {
            await next(context);
        }
        else if (await Identify(context.Request) is not { } credential)
        {
            await Challenge(context.Response, "Sign in, or send a token as 'Authorization: Bearer TOKEN'. A revoked or expired one is not taken.").ExecuteAsync(context);
        }
        else
        {
            using var lease = watch.Watch(credential, context.Abort);
            await Serve(context, route.Metadata.GetMetadata<Rule>(), Caller.Of(credential), next);
        }
    }

    public static IResult Challenge(HttpResponse response, string detail)
    {
        response.Headers.WWWAuthenticate = Bearer.TrimEnd();
        return TypedResults.Problem(detail, statusCode: StatusCodes.Status401Unauthorized);
    }

    private Task<Credential?> Identify(HttpRequest request) => request.Headers.Authorization.ToString() is var header && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
        ? credentials.VerifyAsync(CredentialKind.Token, header[Bearer.Length..].Trim())
        : credentials.VerifyAsync(CredentialKind.SignIn, SignInCookie.Read(request));

    private async Task Serve(HttpContext context, Rule? rule, Caller caller, RequestDelegate next)
    {
        context.Features.Set(caller);
        var audit = rule is { Scope: Scope.None } ? null : new RequestAudit(context, caller, trail);
        await Check(context, rule ?? throw new ForbiddenException("This route has no access rule, so nobody may use it."), caller);
        await (audit?.Admit() ?? Task.CompletedTask);
        await next(context);
    }

    private async Task Check(HttpContext context, Rule rule, Caller caller)
    {
        if (caller.Role < rule.Least)
        {
            throw new ForbiddenException($"This needs the {rule.Least.Value.Name()} role, and yours is {caller.Role.Name()}.");
        }

        switch (rule.Scope)
        {
            case Scope.Session:
                caller.Require((await sessions.RequireAsync((string)context.GetRouteValue("id")!)).Ward);
                break;
            case Scope.Ward:
                caller.Require((string)context.GetRouteValue("ward")!);
                break;
        }
    }
}
