using System.Text.Json;

namespace EmgCluster.Gateway.Commands;

/// <summary>What <c>enrol</c> saves, and <c>--enrolment</c> reads in place of four flags.</summary>
/// <param name="Ca">The file of the authority that signed the broker's certificate.</param>
internal sealed record Enrolment(int Version, string Device, string Broker, string Token, string? Ca = null)
{
    public const int PresentVersion = 1;

    /// <summary>Null if no file is named.</summary>
    /// <exception cref="GatewayException">The file cannot be read, or is no enrolment.</exception>
    public static Enrolment? Load(string? path)
    {
        if (Flag.FileText(path, "enrolment") is not { } text)
        {
            return null;
        }

        try
        {
            var enrolment = JsonSerializer.Deserialize(text, EnrolmentJson.Default.Enrolment) ?? throw new JsonException();
            return enrolment.Version == PresentVersion
                ? enrolment
                : throw GatewayException.BadInput(
                    $"{path} is in version {enrolment.Version} of the format, and this gateway reads version {PresentVersion}. "
                    + "Run a newer gateway.");
        }
        catch (JsonException broken)
        {
            throw GatewayException.BadInput($"{path} is not an enrolment. Give --enrolment the file that 'enrol' wrote.", broken);
        }
    }
}
