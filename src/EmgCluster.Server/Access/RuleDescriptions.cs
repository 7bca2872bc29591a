using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace EmgCluster.Server.Access;

/// <summary>Puts each route's rule in the OpenAPI document.</summary>
internal static class RuleDescriptions
{
    private const string Token = "token";

    public static void DescribeRules(this OpenApiOptions openApi) => openApi
        .AddDocumentTransformer((document, _, _) =>
        {
            document.AddComponent<IOpenApiSecurityScheme>(Token, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = "From `emg token create`. Needed only with `--auth`." });
            return Task.CompletedTask;
        })
        .AddOperationTransformer((operation, context, _) =>
        {
            if (context.Description.ActionDescriptor.EndpointMetadata.OfType<Rule>().LastOrDefault() is { Least: { } least })
            {
                operation.Security = [new() { [new OpenApiSecuritySchemeReference(Token, context.Document)] = [least.Name()] }];
                operation.Responses ??= [];
                operation.Responses.TryAdd("401", new OpenApiResponse { Description = "No credential, or one that is revoked or has expired" });
                operation.Responses.TryAdd("403", new OpenApiResponse { Description = $"A role below {least.Name()}, or another ward's" });
            }

            return Task.CompletedTask;
        });
}
