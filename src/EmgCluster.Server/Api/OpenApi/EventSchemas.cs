using System.Reflection;
using System.Text.Json.Nodes;
using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Server.Live;
using EmgCluster.Server.WardFeed;
using EmgCluster.Sessions.Ledger;
using static EmgCluster.Server.Api.OpenApi.DocumentJson;

namespace EmgCluster.Server.Api.OpenApi;

/// <summary>Describes what streams carry: a schema for each type of event, and the events of each route.</summary>
internal static class EventSchemas
{
    private const string Common = "EventFields";

    /// <summary>The detail of each type of event that is no finding. One that is not listed is described as any object, or null.</summary>
    private static readonly Dictionary<string, Type> Details = new()
    {
        [SessionEventTypes.AlertRaised] = typeof(AlertDetail),
        [SessionEventTypes.AlertAcknowledged] = typeof(AlertDetail),
        [SessionEventTypes.AlertCleared] = typeof(AlertDetail),
        [SessionEventTypes.CalibrationStarted] = typeof(CalibrationRun),
        [SessionEventTypes.CalibrationEnded] = typeof(CalibrationRun),
        [SessionEventTypes.Note] = typeof(NoteDetail),
        [SessionEventTypes.NoteCorrected] = typeof(NoteDetail),
        [SessionEventTypes.Marker] = typeof(MarkerDetail),
        [SessionEventTypes.Rated] = typeof(VisitRatings),
        [SessionEventTypes.ProgrammeSteered] = typeof(Steering),
        [SessionEventTypes.Cue] = typeof(ProgrammeCue),
    };

    /// <summary>
    /// A detail is served as it was stored, so an event from an earlier release lacks the fields that its schema has gained since.
    /// </summary>
    private static readonly Dictionary<string, string[]> AddedLater = new()
    {
        [nameof(CalibrationRun)] = ["finished"],
        [nameof(ContractionVerdict)] = ["setAside"],
    };

    public static IEnumerable<Type> Needed =>
    [
        typeof(LiveSnapshot),
        typeof(RecentSignal),
        typeof(FeedStart),
        typeof(Finding),
        typeof(ContractionVerdict),
        .. Details.Values.Distinct(),
    ];

    private static IEnumerable<string> Types =>
        typeof(SessionEventTypes)
            .GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(each => (string)each.GetRawConstantValue()!)
            .Order(StringComparer.Ordinal);

    public static void Apply(DocumentJson document)
    {
        foreach (var operation in document.Operations)
        {
            if (operation.Json["responses"]!["200"]?["content"]?[EventStream.ContentType] is JsonObject stream)
            {
                DescribeStream(operation, stream);
            }
        }

        SplitByType(document);
        foreach (var (schema, fields) in AddedLater)
        {
            SchemaDirections.MayLack(document.Schemas[schema]!, fields);
        }
    }

    private static string SchemaOf(string type) => $"{Capitalised(type)}Event";

    private static void DescribeStream(Operation operation, JsonObject stream)
    {
        string[] others = Target(stream["schema"]) == nameof(LiveUpdate) ? [nameof(LiveSnapshot), nameof(RecentSignal)]
            : operation.Path == "/api/wards/{ward}/events" ? [nameof(FeedStart)]
            : [];
        if (others.Length > 0)
        {
            stream["schema"] = new JsonObject { ["anyOf"] = new JsonArray([stream["schema"]!.DeepClone(), .. others.Select(Ref)]) };
        }
    }

    private static void SplitByType(DocumentJson document)
    {
        var schemas = document.Schemas;
        schemas.Remove(nameof(SessionEvent), out var common);
        common!["description"] = "The fields that every type of event has.";
        common["properties"]!.AsObject().Remove("type");
        common["properties"]!.AsObject().Remove("detail");
        SchemaDirections.MayLack(common, ["type", "detail"]);
        schemas[Common] = common;

        foreach (var type in Types)
        {
            var own = new JsonObject
            {
                ["type"] = "object",
                ["required"] = List(["type", "detail"]),
                ["properties"] = new JsonObject
                {
                    ["type"] = new JsonObject { ["type"] = "string", ["enum"] = List([type]) },
                    ["detail"] = DetailOf(document, type),
                },
            };
            schemas[SchemaOf(type)] = new JsonObject { ["allOf"] = new JsonArray(Ref(Common), own) };
        }

        var mapping = new JsonObject(Types.Select(type => KeyValuePair.Create<string, JsonNode?>(type, SchemaPrefix + SchemaOf(type))));
        schemas[nameof(SessionEvent)] = new JsonObject
        {
            ["description"] =
                "Something that happened in a session. In a stream, its `type` is also the event's name. Later releases may add types.",
            ["oneOf"] = new JsonArray([.. Types.Select(type => Ref(SchemaOf(type)))]),
            ["discriminator"] = new JsonObject { ["propertyName"] = "type", ["mapping"] = mapping },
        };
    }

    private static JsonObject DetailOf(DocumentJson document, string type)
    {
        if (Details.TryGetValue(type, out var detail))
        {
            // The notes of release 0.1.0 have no detail.
            return type == SessionEventTypes.Note
                ? new JsonObject { ["oneOf"] = new JsonArray(new JsonObject { ["type"] = "null" }, Ref(detail.Name)) }
                : Ref(detail.Name);
        }

        var findings = document.Schemas[nameof(Finding)]!["discriminator"]!["mapping"]!;
        if (((string?)findings[type])?[SchemaPrefix.Length..] is not { } finding)
        {
            return new JsonObject { ["type"] = List(["null", "object"]), ["additionalProperties"] = new JsonObject() };
        }

        var schema = document.Schemas[finding]!.DeepClone();
        var name = $"{Capitalised(type)}Detail";
        schema["type"] = "object";
        schema["description"] = "Places are sample indices, from the track's first. Amplitudes are in the channel's unit.";
        document.Schemas[name] = schema;
        return type == SessionEventTypes.Contraction
            ? new JsonObject { ["allOf"] = new JsonArray(Ref(name), Ref(nameof(ContractionVerdict))) }
            : Ref(name);
    }

    /// <summary>What a session adds to a contraction's detail: how it stood when it ended. The report has the last word.</summary>
    internal sealed record ContractionVerdict(bool Minor, double? MvcPercent, bool IsGood, bool Calibration, string? SetAside);
}
