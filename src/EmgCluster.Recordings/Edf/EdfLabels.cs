using System.Text.RegularExpressions;

namespace EmgCluster.Recordings.Edf;

/// <summary>Fits names into the header's fields, which hold printable ASCII only.</summary>
internal static partial class EdfLabels
{
    private const int Width = 16;

    /// <summary>A word cut shorter than this no longer tells one muscle from another.</summary>
    private const int ShortestWord = 3;

    /// <summary>
    /// A label of at most 16 characters for each name. No two are alike in any letter case, as other programs find a channel by its label.
    /// </summary>
    public static List<string> Distinct(IEnumerable<string> names)
    {
        // A signal with either of these labels would be read as annotations.
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "EDF Annotations", "BDF Annotations" };
        var labels = new List<string>();
        foreach (var name in names.Select(Ascii))
        {
            var label = Shorten(name, Width);
            for (var number = 2; !taken.Add(label); number++)
            {
                var suffix = $" #{number}";
                label = Shorten(name, Width - suffix.Length) + suffix;
            }

            labels.Add(label);
        }

        return labels;
    }

    public static string Ascii(string text) => string.Concat(text.Select(ToAscii)).Trim();

    private static char ToAscii(char character) => character switch
    {
        'µ' or 'μ' => 'u',
        >= ' ' and <= '~' => character,
        _ => '_',
    };

    /// <summary>Sides and numbers are what tell similar names apart, so the longest words give way first, and then the middle.</summary>
    private static string Shorten(string name, int width)
    {
        if (name.Length > width)
        {
            name = Side().Replace(name, side => char.ToUpperInvariant(side.Value[0]).ToString());
        }

        while (name.Length > width && Word().Matches(name).MaxBy(word => word.Length) is { Length: > ShortestWord } longest)
        {
            name = name.Remove(longest.Index + longest.Length - 1, 1);
        }

        return name.Length > width ? name.Remove(width / 2, name.Length - width) : name;
    }

    [GeneratedRegex("(?<![a-z])(left|right)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Side();

    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+")]
    private static partial Regex Word();
}
