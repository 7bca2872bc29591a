using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EmgCluster.Analysis;
using EmgCluster.Contracts;

namespace EmgCluster.Server.Api;

/// <summary>The JSON of the HTTP API and of MQTT events.</summary>
internal static class ApiJson
{
    /// <summary>For what is streamed. It writes what <see cref="Configure"/> gives, and cannot describe or read a tick.</summary>
    public static JsonSerializerOptions Options { get; } =
        Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web) { Converters = { new TickJson() } });

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.TypeInfoResolver = JsonTypeInfoResolver.Combine(
            AnalysisJson.Resolver,
            new DefaultJsonTypeInfoResolver { Modifiers = { Refine } });
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
        options.NumberHandling = JsonNumberHandling.Strict;
        return options;
    }

    private static void Refine(JsonTypeInfo type)
    {
        if (type.Type == typeof(SessionEvent))
        {
            type.Properties.Single(property => property.Name == "detail").CustomConverter = new EmbeddedJson();
        }
        else if (type.Type == typeof(ChannelTick) && type.Kind == JsonTypeInfoKind.Object)
        {
            var samples = type.Properties.Single(property => property.Name == "samples");
            samples.CustomConverter = new SampleList();
            samples.ShouldSerialize = (_, value) => value is not null;
        }
    }

    /// <summary>A string that holds JSON appears as that JSON.</summary>
    private sealed class EmbeddedJson : JsonConverter<string>
    {
        public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonElement.ParseValue(ref reader).GetRawText();

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value, skipInputValidation: true);
    }

    /// <summary>A lost sample is null.</summary>
    internal sealed class SampleList : JsonConverter<IReadOnlyList<float>>
    {
        public override IReadOnlyList<float> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            [.. JsonSerializer.Deserialize<float?[]>(ref reader, options)!.Select(sample => sample ?? float.NaN)];

        public override void Write(Utf8JsonWriter writer, IReadOnlyList<float> value, JsonSerializerOptions options) =>
            Write(writer, value);

        public static void Write(Utf8JsonWriter writer, IReadOnlyList<float> samples)
        {
            writer.WriteStartArray();
            foreach (var sample in samples as float[] ?? [.. samples])
            {
                if (float.IsFinite(sample))
                {
                    writer.WriteNumberValue(sample);
                }
                else
                {
                    writer.WriteNullValue();
                }
            }

            writer.WriteEndArray();
        }
    }
}
