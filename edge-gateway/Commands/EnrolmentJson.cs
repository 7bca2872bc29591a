using System.Text.Json;
using System.Text.Json.Serialization;

namespace EmgCluster.Gateway.Commands;

internal sealed record PairingRequest(string Code, string Kind);

/// <summary>The server's answer, or its problem details.</summary>
internal sealed record PairingAnswer(string? Device = null, string? Broker = null, string? Token = null, string? Detail = null);

/// <summary>Generated, since the gateway that is published as one file is trimmed, and cannot serialize by reflection.</summary>
[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Enrolment))]
[JsonSerializable(typeof(PairingRequest))]
[JsonSerializable(typeof(PairingAnswer))]
internal sealed partial class EnrolmentJson : JsonSerializerContext;
