using System.Text;
using System.Text.Json;
using static System.FormattableString;

namespace EmgCluster.Protocol.Wire;

/// <summary>Reads a JSON frame. The samples are passed over twice: to check their shape, and only then to store them.</summary>
internal static class JsonFrameReader
{
    private static readonly JsonReaderOptions Options = new() { AllowTrailingCommas = true };

    public static Frame Read(ReadOnlySpan<byte> payload, FrameBuilder builder)
    {
        try
        {
            var json = new Utf8JsonReader(BareNaN.ToNull(payload.StartsWith(Encoding.UTF8.Preamble) ? payload[3..] : payload), Options);
            return ReadObject(ref json, builder);
        }
        catch (Exception broken) when (broken is JsonException or InvalidOperationException)
        {
            var place = broken is JsonException at ? Invariant($" at line {at.LineNumber + 1}, byte {at.BytePositionInLine + 1}") : "";
            throw FrameException.Malformed($"The payload is not valid JSON{place}. Protobuf belongs on the topic that ends in /frames.");
        }
    }

    private static Frame ReadObject(ref Utf8JsonReader json, FrameBuilder builder)
    {
        Expect(json.Read() && json.TokenType == JsonTokenType.StartObject, "A frame", "a JSON object");
        Utf8JsonReader samples = default;
        var hasFirst = false;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var property = json.GetString();
            json.Read();
            if (json.TokenType == JsonTokenType.Null)
            {
                continue;
            }

            hasFirst |= property == "first";
            if (property == "samples")
            {
                Expect(json.TokenType == JsonTokenType.StartArray, "\"samples\"", "a list with a row for each channel");
                samples = json;
            }

            ReadProperty(ref json, property, builder);
        }

        Expect(!json.Read(), "A payload", "one frame");
        builder.CheckDescription();
        Expect(hasFirst, "\"first\"", "given: the index of the frame's first sample");

        var frame = builder.Build(samples.TokenType == JsonTokenType.None ? 0 : CountSamples(samples, builder.ChannelCount), out var room);
        for (var i = 0; i < room.Length;)
        {
            samples.Read();
            if (samples.TokenType is not (JsonTokenType.StartArray or JsonTokenType.EndArray))
            {
                room[i++] = Sample(ref samples);
            }
        }

        return frame;
    }

    private static void ReadProperty(ref Utf8JsonReader json, string? property, FrameBuilder builder)
    {
        switch (property)
        {
            case "stream": builder.SetStream(Text(ref json, "\"stream\"")); break;
            case "first": builder.First = Index(ref json); break;
            case "rate": builder.Rate = Number(ref json, "\"rate\""); break;
            case "resends": builder.Resends = Flag(ref json, "\"resends\""); break;
            case "end": builder.End = Flag(ref json, "\"end\""); break;
            case "startedAt": builder.StartedAt = Time(ref json); break;
            case "ageSeconds": builder.Timing.AgeSeconds = Number(ref json, "\"ageSeconds\""); break;
            case "ageIsMinimum": builder.Timing.AgeIsMinimum = Flag(ref json, "\"ageIsMinimum\""); break;
            case "clockSeconds": builder.Timing.ClockSeconds = Number(ref json, "\"clockSeconds\""); break;
            case "clockId": builder.Timing.ClockId = (long)Number(ref json, "\"clockId\""); break;
            case "unit": builder.AddUnit(Text(ref json, "\"unit\"")); break;
            case "units":
                Expect(json.TokenType == JsonTokenType.StartArray, "\"units\"", "a list");
                while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                {
                    builder.AddUnit(json.TokenType == JsonTokenType.Null ? [] : Text(ref json, "A unit"));
                }

                break;
            case "channels":
                Expect(json.TokenType == JsonTokenType.StartArray, "\"channels\"", "a list of names");
                while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                {
                    builder.AddChannel(Text(ref json, "A channel's name"));
                }

                break;
            case "envelopes":
                Expect(json.TokenType == JsonTokenType.StartArray, "\"envelopes\"", "a list of channels' names");
                while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                {
                    builder.AddEnvelope(Text(ref json, "An envelope's name"));
                }

                break;
            default: json.Skip(); break;
        }
    }

    private static int CountSamples(Utf8JsonReader json, int channels)
    {
        var (rows, firstLength) = (0, 0);
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            Expect(
                json.TokenType == JsonTokenType.StartArray,
                "\"samples\"",
                "a list with a row for each channel, such as [[1, 2, 3]] for one");
            var length = 0;
            for (; json.Read() && json.TokenType != JsonTokenType.EndArray; length++)
            {
                Expect(json.TokenType is not (JsonTokenType.StartArray or JsonTokenType.StartObject), "A sample", "a number or null");
            }

            if (++rows == 1)
            {
                firstLength = length;
            }
            else if (length != firstLength)
            {
                throw new FrameException(
                    FrameReasons.RaggedRows,
                    Invariant($"Row {rows} has {length} samples and row 1 has {firstLength}. ")
                    + "Give each channel the same number, with null for a lost one.");
            }
        }

        return rows == channels || rows == 0
            ? rows * firstLength
            : throw new FrameException(
                FrameReasons.RaggedRows,
                Invariant($"The frame has {rows} rows of samples for {channels} channels. Give one row for each channel."));
    }

    private static float Sample(ref Utf8JsonReader json) => json.TokenType switch
    {
        JsonTokenType.Number when json.TryGetSingle(out var sample) && float.IsFinite(sample) => sample,
        JsonTokenType.Null => float.NaN,
        JsonTokenType.String when json.ValueTextEquals("NaN"u8) => float.NaN,
        JsonTokenType.String when json.ValueTextEquals("Infinity"u8) => float.PositiveInfinity,
        JsonTokenType.String when json.ValueTextEquals("-Infinity"u8) => float.NegativeInfinity,
        _ => throw FrameException.Malformed("A sample must be a number that fits a float32, or null."),
    };

    private static ReadOnlySpan<byte> Text(scoped ref Utf8JsonReader json, string what)
    {
        Expect(json.TokenType == JsonTokenType.String, what, "text in quotes");
        return json.ValueIsEscaped ? Encoding.UTF8.GetBytes(json.GetString()!) : json.ValueSpan;
    }

    private static double Number(ref Utf8JsonReader json, string what)
    {
        Expect(json.TokenType == JsonTokenType.Number, what, "a number");
        return json.TryGetDouble(out var number) ? number : double.PositiveInfinity;
    }

    // A double holds every allowed index exactly, and the cast saturates, so 1e30 is refused as an index and not as syntax.
    private static long Index(ref Utf8JsonReader json)
    {
        var index = Number(ref json, "\"first\"");
        Expect(index == Math.Floor(index), "\"first\"", "a whole number");
        return (long)index;
    }

    private static bool Flag(ref Utf8JsonReader json, string what)
    {
        Expect(json.TokenType is JsonTokenType.True or JsonTokenType.False, what, "true or false");
        return json.GetBoolean();
    }

    private static DateTimeOffset Time(ref Utf8JsonReader json) =>
        json.TokenType == JsonTokenType.String && json.TryGetDateTimeOffset(out var time)
            ? time
            : throw FrameException.Malformed("\"startedAt\" must be a time such as \"2026-01-31T09:30:00Z\".");

    private static void Expect(bool holds, string subject, string expectation)
    {
        if (!holds)
        {
            throw FrameException.Malformed($"{subject} must be {expectation}.");
        }
    }
}
