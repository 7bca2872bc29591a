using System.Text.Json;
using System.Text.Json.Serialization;
using EmgCluster.Contracts;

namespace EmgCluster.Server.Api;

/// <summary>Writes a channel's tick as the serializer would, at a fraction of the cost. A large ward has 50,000 of them a second.</summary>
internal sealed class TickJson : JsonConverter<ChannelTick>
{
    private static readonly JsonEncodedText Name = JsonEncodedText.Encode("name");
    private static readonly JsonEncodedText Envelope = JsonEncodedText.Encode("envelope");
    private static readonly JsonEncodedText Level = JsonEncodedText.Encode("level");
    private static readonly JsonEncodedText Threshold = JsonEncodedText.Encode("threshold");
    private static readonly JsonEncodedText State = JsonEncodedText.Encode("state");
    private static readonly JsonEncodedText Grade = JsonEncodedText.Encode("grade");
    private static readonly JsonEncodedText SmoothedLevel = JsonEncodedText.Encode("smoothedLevel");
    private static readonly JsonEncodedText SecondsOnTarget = JsonEncodedText.Encode("secondsOnTarget");

    public override ChannelTick Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("Ticks only go out.");

    public override void Write(Utf8JsonWriter writer, ChannelTick value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        writer.WriteString(Name, value.Name);
        writer.WritePropertyName(Envelope);
        ApiJson.SampleList.Write(writer, value.Envelope);
        writer.WriteNumber(Level, value.Level);
        writer.WriteNumber(Threshold, value.Threshold);
        writer.WriteString(State, value.State);
        writer.WriteString(Grade, value.Grade);
        if (value.Samples is { } samples)
        {
            writer.WritePropertyName("samples");
            ApiJson.SampleList.Write(writer, samples);
        }

        writer.WriteNumber(SmoothedLevel, value.SmoothedLevel);
        writer.WriteNumber(SecondsOnTarget, value.SecondsOnTarget);
        writer.WriteEndObject();
    }
}
