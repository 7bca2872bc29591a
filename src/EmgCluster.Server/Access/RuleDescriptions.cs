using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace EmgCluster.Server.Access;

/// <summary>Puts each route's rule in the OpenAPI document.</summary>
internal static class RuleDescriptions
{
    private const string Token = "token";
    private const string ScreenToken = "screenToken";

    public static void DescribeRules(this OpenApiOptions openApi) => openApi
        .AddDocumentTransformer((document, _, _) =>
        {
            document.AddComponent<IOpenApiSecurityScheme>(Token, new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description =
                    "From `emg token create`, and needed only with `--auth`. A paired screen always needs its own, from `/auth/pair`.",
            });
            document.AddComponent<IOpenApiSecurityScheme>(ScreenToken, new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.ApiKey,
                In = ParameterLocation.Query,
                Name = RouteGate.TokenParameter,
                Description = "A paired screen's token, for an `EventSource`, which can send no header.",
            });
            return Task.CompletedTask;
        })
        .AddOperationTransformer((operation, context, _) =>
        {
            if (context.Description.ActionDescriptor.EndpointMetadata.OfType<Rule>().LastOrDefault() is { Least: { } least } rule)
            {
                operation.Security = [new() { [new OpenApiSecuritySchemeReference(Token, context.Document)] = [least.Name()] }];
                if (rule.Scope == Scope.Paired)
                {
                    operation.Security.Add(new() { [new OpenApiSecuritySchemeReference(ScreenToken, context.Document)] = [least.Name()] });
                }

                var refused =
                    rule.Scope == Scope.Paired ? $"Any role but {least.Name()}" : $"A role below {least.Name()}, or another ward's";
                operation.Responses ??= [];
                operation.Responses.TryAdd(
                    "401",
                    new OpenApiResponse { Description = "No credential, or one that is revoked or has expired" });
                operation.Responses.TryAdd("403", new OpenApiResponse { Description = refused });
            }

            return Task.CompletedTask;
        });
}
