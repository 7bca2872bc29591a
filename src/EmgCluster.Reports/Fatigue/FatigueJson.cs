using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using EmgCluster.Analysis;
using EmgCluster.Analysis.Fatigue;

namespace EmgCluster.Reports.Fatigue;

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, WriteIndented = true, NewLine = "\n")]
[JsonSerializable(typeof(Prediction))]
[JsonSerializable(typeof(ModelPerformance))]
[JsonSerializable(typeof(IReadOnlyList<SetOutcome>))]
[JsonSerializable(typeof(JsonObject))]
internal sealed partial class FatigueJson : JsonSerializerContext;
