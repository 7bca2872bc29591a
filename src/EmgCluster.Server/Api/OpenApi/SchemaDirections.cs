using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using static EmgCluster.Server.Api.OpenApi.DocumentJson;

namespace EmgCluster.Server.Api.OpenApi;

/// <summary>
/// In an answer, a field is required if it is always written. In a request, only if it cannot be left out.
/// ASP.NET knows just the second, so a type that goes both ways becomes two schemas.
/// </summary>
internal static class SchemaDirections
{
    private const string AlwaysWritten = "x-always-written";
    private const string AlwaysSet = "x-always-set";
    private const string Request = "Request";

    /// <summary>A request may leave these out, so their types are nullable. The plan that is read back always has them.</summary>
    private static readonly (string Schema, string Field)[] NeverNull =
    [
        ("SessionPlan", "ward"), ("SessionPlan", "devices"), ("SessionPlan", "channels"), ("SessionPlan", "settings"),
        ("ChannelPlan", "device"), ("ChannelPlan", "channel"), ("ChannelPlan", "prescribed"),
    ];

    public static Task NoteWhatIsAlwaysWritten(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken _)
    {
        if (context.JsonTypeInfo is { Kind: JsonTypeInfoKind.Object } type && schema.Properties is { } described)
        {
            var always = type.Properties.Where(property =>
                property is { Get: not null, ShouldSerialize: null } && described.ContainsKey(property.Name));
            schema.AddExtension(AlwaysWritten, new JsonNodeExtension(List(always.Select(property => property.Name))));

            // ASP.NET calls a computed property nullable, since its missing setter refuses nothing.
            var computed = always.Where(property => property is { Set: null, IsGetNullable: false });
            schema.AddExtension(AlwaysSet, new JsonNodeExtension(List(computed.Select(property => property.Name))));
        }

        return Task.CompletedTask;
    }

    /// <summary>Makes fields of an answer optional, even though today's code always writes them.</summary>
    public static void MayLack(JsonNode schema, string[] fields) =>
        schema[AlwaysWritten] = List(Strings(schema[AlwaysWritten]).Except(fields));

    public static void Apply(DocumentJson document)
    {
        var bodies = document.Operations.Select(operation => operation.Json["requestBody"]).ToList();
        var answers = document.Operations.Select(operation => operation.Json["responses"]).ToList();
        var taken = document.Reached(bodies);
        var given = document.Reached(answers);
        var both = taken.Intersect(given).Where(name => document.Schemas[name]?["properties"] is not null).ToHashSet();
        var inputs = taken
            .Select(name => (Name: both.Contains(name) ? InputName(name) : name, Schema: document.Schemas[name]!.DeepClone()))
            .ToList();
        var outputs = given
            .Select(name => (Name: both.Contains(name) ? OutputName(name) : name, Schema: document.Schemas[name]!.DeepClone()))
            .ToList();

        Redirect(bodies.Concat(inputs.Select(input => input.Schema)), both, InputName);
        Redirect(answers.Concat(outputs.Select(output => output.Schema)), both, OutputName);
        inputs.ForEach(input => document.Schemas[input.Name] = AsInput(input.Schema));
        outputs.ForEach(output => document.Schemas[output.Name] = AsOutput(output.Schema));
        foreach (var (schema, field) in NeverNull)
        {
            DropNull(document.Schemas[schema]!["properties"]![field]!.AsObject());
        }
    }

    private static string InputName(string name) => name.EndsWith(Request, StringComparison.Ordinal) ? name : $"{name}Input";

    private static string OutputName(string name) =>
        name.EndsWith(Request, StringComparison.Ordinal) ? $"{name[..^Request.Length]}Plan" : name;

    private static void Redirect(IEnumerable<JsonNode?> nodes, HashSet<string> names, Func<string, string> rename)
    {
        foreach (var node in nodes.SelectMany(Objects).ToList())
        {
            if (Target(node) is { } name && names.Contains(name))
            {
                node["$ref"] = SchemaPrefix + rename(name);
            }
        }
    }

    private static void DropNull(JsonObject shape)
    {
        if (shape.Remove("oneOf", out var choices))
        {
            shape["$ref"] = SchemaPrefix + choices!.AsArray().Select(Target).Single(name => name is not null);
        }
        else if (shape["type"] is JsonArray types)
        {
            shape["type"] = Strings(types).Single(type => type != "null");
        }
    }

    private static JsonNode AsInput(JsonNode schema)
    {
        foreach (var part in Objects(schema).ToList())
        {
            part.Remove(AlwaysWritten);
            part.Remove(AlwaysSet);

            // Generators take a field with a default for one that must be given. What is left out of a change keeps its value anyway.
            foreach (var (_, field) in part["properties"] as JsonObject ?? [])
            {
                (field as JsonObject)?.Remove("default");
            }
        }

        return schema;
    }

    private static JsonNode AsOutput(JsonNode schema)
    {
        foreach (var part in Objects(schema).ToList())
        {
            if (part.Remove(AlwaysWritten, out var always))
            {
                part["required"] = always;
            }

            part.Remove(AlwaysSet, out var computed);
            foreach (var field in Strings(computed))
            {
                DropNull(part["properties"]![field]!.AsObject());
            }

            // An answer may gain fields.
            if (part["additionalProperties"] is JsonValue)
            {
                part.Remove("additionalProperties");
            }
        }

        return schema;
    }
}
