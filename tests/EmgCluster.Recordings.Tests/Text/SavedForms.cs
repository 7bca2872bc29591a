using System.Globalization;
using System.Text;

namespace EmgCluster.Recordings.Tests.Text;

/// <summary>The ways in which people and spreadsheets save one comma-separated table.</summary>
public static class SavedForms
{
    private static readonly Dictionary<string, Func<string, byte[]>> Forms = new()
    {
        ["plain"] = Utf8,
        ["byte order mark"] = text => [0xEF, 0xBB, 0xBF, .. Utf8(text)],
        ["UTF-16"] = text => [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(text.Replace(',', '\t').ReplaceLineEndings("\r\n"))],
        ["UTF-16 big-endian without a mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["Windows-1252"] = Encoding.Latin1.GetBytes,
        ["semicolons and decimal commas"] = text => Utf8(Continental(text)),
        ["tabs and decimal commas"] = text => Utf8(Continental(text).Replace(';', '\t')),
        ["quoted decimal commas"] = text => Utf8(EachLine(Continental(text), line => $"\"{line.Replace(";", "\",\"", StringComparison.Ordinal)}\"")),
        ["padded"] = text => Utf8(text.Replace(",", " ,  ", StringComparison.Ordinal)),
        ["CRLF"] = text => Utf8(text.ReplaceLineEndings("\r\n")),
        ["CR"] = text => Utf8(text.ReplaceLineEndings("\r")),
        ["no last line end"] = text => Utf8(text.TrimEnd()),
        ["capitals"] = text => Utf8(text.ToUpperInvariant()),
        ["Turkish capitals"] = text => Utf8(text.Replace('i', 'İ').ToUpperInvariant()),
        ["blank rows"] = text => Utf8("\n" + text.Replace("\n", "\r\r\n,,\n", StringComparison.Ordinal)),
        ["empty columns"] = text => Utf8(EachLine(text, line => line + ",,,")),
        ["title"] = text => Utf8("Grip study, day 2\n\n" + text),
        ["title from a spreadsheet"] = text => Utf8("sep=;\nGrip study, day 2;;\n2024;;\n;;\n" + Continental(text)),
    };

    public static TheoryData<string, string> All => [.. Forms.Keys.Select(form => (form, "")), ("semicolons and decimal commas", "de-DE"), ("plain", "de-DE"), ("capitals", "tr-TR"), ("plain", "tr-TR")];

    /// <summary>Saves the table in a form, and reads it under a culture.</summary>
    public static T Read<T>(string table, string form, string culture, Func<byte[], T> read)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            return read(Forms[form](table));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    /// <summary>A name in small letters, with the Turkish capital and the Greek one that µ becomes undone.</summary>
    public static string Small(string? name) => (name ?? "").Replace('İ', 'i').ToLowerInvariant().Replace('μ', 'µ');

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Continental(string text) => text.Replace(',', ';').Replace('.', ',');

    private static string EachLine(string text, Func<string, string> change) => string.Concat(text.TrimEnd().Split('\n').Select(line => change(line) + "\n"));
}
