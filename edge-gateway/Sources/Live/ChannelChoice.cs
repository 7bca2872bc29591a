using System.Globalization;

namespace EmgCluster.Gateway.Sources.Live;

/// <summary>One of a device's inputs, counted from 1, and what to call it.</summary>
internal sealed record ChannelChoice(int Number, string? Name = null)
{
    /// <summary>Reads choices of the form <c>N</c> or <c>N=NAME</c>.</summary>
    /// <exception cref="GatewayException">One is neither, is beyond <paramref name="most"/>, or repeats another.</exception>
    public static ChannelChoice[] Parse(IEnumerable<string> texts, int most)
    {
        var choices = texts.Select(text => Parse(text, most)).ToArray();
        var numbers = choices.DistinctBy(choice => choice.Number).Count();
        var names = choices.DistinctBy(choice => choice.Name ?? (object)choice.Number).Count();
        if (numbers < choices.Length || names < choices.Length)
        {
            throw GatewayException.BadInput("--channel has a number or a name twice. Give each once.");
        }

        return choices;
    }

    private static ChannelChoice Parse(string text, int most)
    {
        var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        var isNumber = int.TryParse(parts[0], NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        if (!isNumber || number < 1 || number > most || parts[^1].Length == 0)
        {
            throw GatewayException.BadInput(
                $"--channel cannot be '{text}'. Give a number from 1 to {most}, with a name if you like: 1=biceps.");
        }

        return new ChannelChoice(number, parts.ElementAtOrDefault(1));
    }
}
