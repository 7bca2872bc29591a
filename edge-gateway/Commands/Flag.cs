using System.CommandLine;
using System.Globalization;

namespace EmgCluster.Gateway.Commands;

/// <summary>
/// Flags are parsed as text and checked here, so that a wrong value gets the same plain message from a command line and from a file.
/// </summary>
internal static class Flag
{
    public static Option<string?> Text(string name, string helpName, string description, bool required = false) =>
        new(name) { HelpName = helpName, Description = description, Required = required };

    public static Option<string[]> Repeated(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    public static double? Number(this ParseResult parsed, Option<string?> flag, double least, double most)
    {
        if (parsed.GetValue(flag) is not { } text)
        {
            return null;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
            ? value
            : throw Refusal(flag, text, FormattableString.Invariant($"a number from {least} to {most}, with a point for decimals"));
    }

    public static int? Whole(this ParseResult parsed, Option<string?> flag, int least, int most) => parsed.GetValue(flag) switch
    {
        null => null,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most => value,
        var text => throw Refusal(flag, text, FormattableString.Invariant($"a whole number from {least} to {most}")),
    };

    /// <summary>The text of a file that the user named, or null if none was named.</summary>
    public static string? FileText(string? path, string what)
    {
        try
        {
            return path is null ? null : File.ReadAllText(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw GatewayException.BadInput($"The {what} cannot be read: {failure.Message} Check its path and who may read it.", failure);
        }
    }

    public static GatewayException Refusal(Option flag, string text, string wanted) =>
        GatewayException.BadInput($"{flag.Name} cannot be '{text}'. Give {wanted}.");
}
