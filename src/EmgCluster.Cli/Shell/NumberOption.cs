using System.CommandLine;
using System.Globalization;

namespace EmgCluster.Cli.Shell;

/// <summary>Flags that take a number. The stock parser takes a comma for a thousands mark, and would read 0,5 as 5.</summary>
internal static class NumberOption
{
    public static Option<double?> Create(string name, string helpName, string description) => new(name)
    {
        HelpName = helpName,
        Description = description,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (TryParse(text, out var value))
            {
                return value;
            }

            result.AddError(Complaint(name, text));
            return null;
        },
    };

    public static double Parse(string name, string text) =>
        TryParse(text, out var value) ? value : throw new UsageException(Complaint(name, text));

    /// <summary>Null if the flag was not given.</summary>
    public static double? Within(this ParseResult parsed, Option<double?> flag, double least, double most)
    {
        var value = parsed.GetValue(flag);
        if (value < least || value > most)
        {
            throw new UsageException(FormattableString.Invariant($"{flag.Name} must be from {least} to {most}, and is {value}."));
        }

        return value;
    }

    /// <summary>Null if the flag was not given.</summary>
    public static int? Whole(this ParseResult parsed, Option<double?> flag, int least, int most)
    {
        var value = parsed.Within(flag, least, most);
        return value == (int?)value ? (int?)value : throw new UsageException($"{flag.Name} must be a whole number.");
    }

    private static bool TryParse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static string Complaint(string name, string text) =>
        $"{name} cannot be '{text}'. Give a number with no unit and a point for decimals, such as 0.5.";
}
