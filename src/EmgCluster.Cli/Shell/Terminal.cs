using System.Globalization;
using System.Text;

namespace EmgCluster.Cli.Shell;

/// <summary>
/// Writes text that came from a file or an argument, so that it cannot move the cursor, recolour or reorder what is shown.
/// </summary>
internal static class Terminal
{
    public static string Safe(string text) => string.Concat(text.Select(character => char.GetUnicodeCategory(character) switch
    {
        _ when char.IsWhiteSpace(character) => ' ',
        UnicodeCategory.Control or UnicodeCategory.Format => (char)Rune.ReplacementChar.Value,
        _ => character,
    }));

    /// <summary>One line on standard error.</summary>
    public static void Warn(string message) => Console.Error.WriteLine(Safe(message));

    /// <summary>A line for each on standard error.</summary>
    public static void Warn(IEnumerable<string> messages)
    {
        foreach (var message in messages)
        {
            Warn(message);
        }
    }
}
