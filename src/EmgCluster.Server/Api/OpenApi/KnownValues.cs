using System.Text.Json;
using System.Text.Json.Nodes;
using EmgCluster.Analysis;
using EmgCluster.Server.Access;

namespace EmgCluster.Server.Api.OpenApi;

/// <summary>
/// Lists the values of the fields that are text in the contracts, and yet a closed set. Sets that are meant to grow, such as kinds of
/// alert, stay text.
/// </summary>
internal static class KnownValues
{
    private static readonly (string[] Values, string[] Fields)[] Sets =
    [
        (["open", "closed"], ["SessionStatus.state", "SessionSummary.state"]),
        (["recording", "finished"], ["SessionStatus.calibration", "CalibrationAttempt.state"]),
        (["rest", "effort"], ["CalibrationStep.kind"]),
        (["inProgress", "met", "notMet", "unscored"], ["PrescriptionProgress.outcome", "ProgrammeStatus.outcome"]),
        (["repetitions", "timed", "rest", "trace"], ["ProgrammeStep.kind", "StepResult.kind"]),
        (["waiting", "running", "paused", "finished"], ["ProgrammeStatus.state"]),
        (["pending", "running", "finished", "skipped", "stopped"], ["StepResult.state"]),
        (["work", "rest", "relax", "trace", "repetitions", "finished"], ["ProgrammeCue.kind"]),
        (["due", "inSession", "finished", "notDue"], ["RotaEntry.state"]),
        (["left", "right"], ["*.side", "MuscleSymmetry.weaker"]),
        (["ward", "study"], ["Ward.kind", "WardRequest.kind"]),
        ([Role.Viewer.Name(), Role.Clinician.Name(), Role.Admin.Name()], ["Identity.role"]),
        (NamesOf<SignalQuality>(), ["ChannelStatus.quality"]),
        (NamesOf<MvcSource>(), ["ChannelStatus.mvcSource"]),
        (NamesOf<CountDoubtKind>(), ["DoubtStatus.kind"]),
        (NamesOf<FatigueTrend>(), ["FatigueStatus.trend"]),
        (NamesOf<ContractionState>(), ["ChannelTick.state"]),
        (NamesOf<Grade>(), ["ChannelTick.grade"]),
    ];

    public static void Apply(DocumentJson document)
    {
        var valuesOf = Sets.SelectMany(set => set.Fields.Select(field => (field, set.Values))).ToDictionary();
        foreach (var (name, schema) in document.Schemas)
        {
            foreach (var (field, shape) in schema?["properties"] as JsonObject ?? [])
            {
                if ((valuesOf.GetValueOrDefault($"{name}.{field}") ?? valuesOf.GetValueOrDefault($"*.{field}")) is { } values
                    && shape!["type"] is { } type)
                {
                    shape["enum"] = DocumentJson.List(DocumentJson.Strings(type).Contains("null") ? [.. values, null!] : values);
                }
            }

            // A validator takes a list of values with no type, but generators make little of it.
            if (schema?["enum"] is JsonArray listed)
            {
                schema["type"] ??= listed.Contains(null) ? DocumentJson.List(["null", "string"]) : "string";
            }
        }

        // An enum that was first met as a nullable one lists null itself. Null would then fit both choices of a "one of", and so neither.
        foreach (var shape in DocumentJson.Objects(document.Schemas).ToList())
        {
            if (shape["oneOf"] is JsonArray { Count: 2 } choices && DocumentJson.Target(choices[1]) is { } name
                && document.Schemas[name]!["enum"] is JsonArray values && values.Contains(null))
            {
                shape.Remove("oneOf");
                shape["$ref"] = DocumentJson.SchemaPrefix + name;
            }
        }

        // What is NaN in the contract is null in JSON.
        var tick = document.Schemas["ChannelTick"]!["properties"]!;
        tick["samples"]!["items"]!["type"] = DocumentJson.List(["null", "number"]);
        tick["samples"]!["description"] = "The raw samples since the last tick, for the session named in `signal`. A lost sample is null.";
        tick["envelope"]!["items"]!["type"] = DocumentJson.List(["null", "number"]);
        tick["envelope"]!["description"] =
            $"{tick["envelope"]!["description"]} In a `recent` event it holds up to 30 s, and null is a hole.";
    }

    private static string[] NamesOf<T>()
        where T : struct, Enum => [.. Enum.GetNames<T>().Select(JsonNamingPolicy.CamelCase.ConvertName)];
}
