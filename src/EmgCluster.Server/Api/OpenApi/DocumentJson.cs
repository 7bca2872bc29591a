using System.Text.Json.Nodes;

namespace EmgCluster.Server.Api.OpenApi;

internal sealed record Operation(string Method, string Path, JsonObject Json);

/// <summary>Finds the operations, schemas and references in an OpenAPI document's JSON.</summary>
internal sealed class DocumentJson(JsonObject root)
{
    public const string SchemaPrefix = "#/components/schemas/";

    public JsonObject Root => root;

    public JsonObject Components => root["components"]!.AsObject();

    public JsonObject Schemas => Components["schemas"]!.AsObject();

    public IEnumerable<Operation> Operations =>
        from path in root["paths"]!.AsObject()
        from method in path.Value!.AsObject()
        select new Operation(method.Key, path.Key, method.Value!.AsObject());

    public static JsonObject Ref(string schema) => new() { ["$ref"] = SchemaPrefix + schema };

    public static JsonArray List(IEnumerable<string> values) => [.. values.Select(value => (JsonNode)value)];

    public static IEnumerable<string> Strings(JsonNode? list) => (list as JsonArray ?? []).Select(value => (string)value!);

    /// <summary>The schema to which the node refers; null if it is no such reference.</summary>
    public static string? Target(JsonNode? node) =>
        (node as JsonObject)?["$ref"]?.ToString() is { } place && place.StartsWith(SchemaPrefix, StringComparison.Ordinal)
            ? place[SchemaPrefix.Length..]
            : null;

    /// <summary>The node and every object within it. References are not followed.</summary>
    public static IEnumerable<JsonObject> Objects(JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => Objects(member.Value)).Prepend(members),
        JsonArray items => items.SelectMany(Objects),
        _ => [],
    };

    public static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];

    /// <summary>The names of the schemas to which the nodes lead, however indirectly.</summary>
    public HashSet<string> Reached(IEnumerable<JsonNode?> from)
    {
        var reached = new HashSet<string>();
        var waiting = new Queue<JsonNode?>(from);
        while (waiting.TryDequeue(out var node))
        {
            foreach (var name in Objects(node).Select(Target).OfType<string>().Where(reached.Add))
            {
                waiting.Enqueue(Schemas[name]);
            }
        }

        return reached;
    }

    /// <summary>
    /// Drops the schemas that nothing uses, and sorts the rest, so that the checked-in document changes only where the API does.
    /// </summary>
    public void Tidy()
    {
        var used = Reached([root["paths"], Components["responses"]]).Order(StringComparer.Ordinal);
        Components["schemas"] = new JsonObject([.. used.Select(name => KeyValuePair.Create(name, Schemas[name]?.DeepClone()))]);
    }
}
