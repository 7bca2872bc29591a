using System.Text.Json.Nodes;
using static EmgCluster.Server.Api.OpenApi.DocumentJson;

namespace EmgCluster.Server.Api.OpenApi;

/// <summary>Gives each operation its id, its errors, and what ASP.NET cannot see of its parameters and body.</summary>
internal static class OperationConventions
{
    private static readonly Dictionary<string, string> Irregular = new() { ["people"] = "person", ["analyses"] = "analysis" };

    /// <summary>The parameters that mean the same on every route.</summary>
    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["cursor"] = "The `next` of the page before.",
        ["limit"] = $"The most items in a page, from 1 to {Page.LargestLimit}.",
        ["intervalMs"] = "The shortest time between two updates, from 0 to 1000.",
        ["Last-Event-ID"] = "The `id` of the last event that was handled. It goes before `after`.",
        ["analysis"] = "The id of a further analysis, to be used in place of the original.",
    };

    private static readonly Problem[] Problems =
    [
        new("400", "Invalid", "The request makes no sense", operation =>
            operation.Json.ContainsKey("parameters") || operation.Json.ContainsKey("requestBody")),
        new("404", "NotFound", "There is no such thing", operation => operation.Path.Contains('{', StringComparison.Ordinal)),
        new("409", "Conflict", "The request does not fit how things stand", operation =>
            operation.Method != "get" && operation.Json.ContainsKey("security")),
        new("default", "Problem", "Any other refusal. 429 and 503 are worth trying again, after `Retry-After`", _ => true),
    ];

    public static void Apply(DocumentJson document)
    {
        document.Components["responses"] = new JsonObject(Problems.Select(problem => KeyValuePair.Create<string, JsonNode?>(
            problem.Name,
            new JsonObject { ["description"] = problem.Meaning, ["content"] = ProblemContent() })));
        foreach (var operation in document.Operations)
        {
            operation.Json["operationId"] ??= IdOf(operation);
            DescribeParameters(operation);
            DescribeFiles(operation);
            AddProblems(operation);
        }

        document.Schemas["ProblemDetails"]!["properties"]!["detail"]!["description"] = "The cause and the cure, as a sentence fit to show.";
    }

    /// <summary>The method and the path's words, each singular if it is followed by an id: <c>getSessionReport</c>.</summary>
    private static string IdOf(Operation operation)
    {
        var segments = operation.Path.Split('/', StringSplitOptions.RemoveEmptyEntries).SkipWhile(segment => segment == "api").ToList();
        var words = segments
            .Index()
            .Where(segment => !segment.Item.StartsWith('{'))
            .Select(segment =>
                segments.ElementAtOrDefault(segment.Index + 1)?.StartsWith('{') == true
                    ? Irregular.GetValueOrDefault(segment.Item) ?? segment.Item.TrimEnd('s')
                    : segment.Item);
        return operation.Method + string.Concat(words.SelectMany(word => word.Split('-', '.')).Select(Capitalised));
    }

    private static void DescribeParameters(Operation operation)
    {
        foreach (var parameter in (operation.Json["parameters"] as JsonArray ?? []).Cast<JsonObject>())
        {
            // ASP.NET binds a missing list as an empty one, and yet calls it required.
            if (parameter["schema"]?["type"]?.ToString() == "array")
            {
                parameter.Remove("required");
            }

            if (Meanings.TryGetValue((string)parameter["name"]!, out var meaning) && (string?)parameter["in"] != "path")
            {
                parameter["description"] ??= meaning;
            }
        }
    }

    /// <summary>
    /// A route that declared its file as its body would refuse every other content type, so those that deal in files are described here.
    /// </summary>
    private static void DescribeFiles(Operation operation)
    {
        static JsonObject File() => new() { ["schema"] = new JsonObject { ["type"] = "string", ["format"] = "binary" } };

        if (operation.Method == "post" && operation.Path.StartsWith("/api/recordings", StringComparison.Ordinal))
        {
            operation.Json["requestBody"] = new JsonObject
            {
                ["required"] = true,
                ["content"] = new JsonObject { ["application/octet-stream"] = File() },
            };
        }
        else if (operation is { Method: "get", Path: "/api/sessions/{id}/export" })
        {
            operation.Json["responses"]!["200"]!["content"] = new JsonObject
            {
                ["application/octet-stream"] = File(),
                ["text/csv"] = new JsonObject { ["schema"] = new JsonObject { ["type"] = "string" } },
                ["application/json"] = new JsonObject { ["schema"] = Ref(nameof(Analysis.AnalysisReport)) },
            };
        }
    }

    private static void AddProblems(Operation operation)
    {
        var responses = operation.Json["responses"]!.AsObject();
        foreach (var (_, refusal) in responses.Where(response => response.Key[0] is '4' or '5'))
        {
            refusal!["content"] ??= ProblemContent();
        }

        foreach (var problem in Problems.Where(problem => problem.Applies(operation)))
        {
            responses[problem.Status] ??= new JsonObject { ["$ref"] = $"#/components/responses/{problem.Name}" };
        }
    }

    private static JsonObject ProblemContent() =>
        new() { ["application/problem+json"] = new JsonObject { ["schema"] = Ref("ProblemDetails") } };

    private sealed record Problem(string Status, string Name, string Meaning, Func<Operation, bool> Applies);
}
