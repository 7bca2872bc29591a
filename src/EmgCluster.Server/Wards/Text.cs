using EmgCluster.Protocol;
using EmgCluster.Server.Api;

namespace EmgCluster.Server.Wards;

/// <summary>The limits on what people type. Free text is stored as it is given, and escaped wherever it is shown.</summary>
internal static class Text
{
    public const int LongestName = 100;
    public const int LongestNote = 2000;

    /// <summary>Every id follows the rule for devices, so that it is safe in a path, a topic and a file name.</summary>
    public static string Id(string what, string? id)
    {
        Require.That(
            id is not null && Topics.IsValidDevice(id),
            $"{what} must have 1 to {Limits.MaxDeviceIdLength} ASCII letters, digits, '-', '_', '.' or ':', "
            + "and start with a letter or a digit.");
        return id;
    }

    /// <summary>One line, without the space round it; null if it is blank.</summary>
    public static string? Name(string what, string? name) =>
        string.IsNullOrWhiteSpace(name) ? null : Checked(what, name.Trim(), LongestName, "");

    public static string Note(string what, string? note)
    {
        Require.That(!string.IsNullOrWhiteSpace(note), $"{what} is empty.");
        return Checked(what, note, LongestNote, "\n\r\t");
    }

    public static string Label(string what, string? label)
    {
        Require.That(!string.IsNullOrWhiteSpace(label), $"{what} is empty.");
        return Checked(what, label.Trim(), Marker.MaxLabelLength, "");
    }

    /// <summary>A channel's name exactly as its device sends it.</summary>
    public static string Channel(string what, string? name)
    {
        Require.That(!string.IsNullOrEmpty(name), $"{what} is missing.");
        return Checked(what, name, Limits.MaxNameBytes, "");
    }

    private static string Checked(string what, string text, int longest, string allowedControls)
    {
        Require.That(text.Length <= longest, $"{what} has {text.Length} characters, and may have {longest}.");
        Require.That(
            !text.Any(letter => char.IsControl(letter) && !allowedControls.Contains(letter)),
            $"{what} holds a control character. Take it out.");
        return text;
    }
}
