using System.Text.Json.Serialization;

namespace EmgCluster.Analysis.Json;

// PostgreSQL's jsonb sorts fields, so a finding's "type" need not come first.
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    AllowOutOfOrderMetadataProperties = true,
    Converters = [typeof(FiniteDoubleConverter)])]
[JsonSerializable(typeof(Finding))]
[JsonSerializable(typeof(AnalysisSettings))]
[JsonSerializable(typeof(AnalysisReport))]
[JsonSerializable(typeof(MvcCalibration))]
internal sealed partial class AnalysisJsonContext : JsonSerializerContext;
