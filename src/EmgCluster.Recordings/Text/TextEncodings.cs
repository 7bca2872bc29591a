using System.Text;
using System.Text.Unicode;

namespace EmgCluster.Recordings.Text;

/// <summary>Works out how text is encoded.</summary>
internal static class TextEncodings
{
    /// <summary>UTF-8 if the bytes are valid as such, else Windows-1252, which is what older Windows programs write.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252).GetString(bytes);

    private static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}
