using System.Buffers;
using System.Text;

namespace EmgCluster.Protocol.Wire;

/// <summary>Python writes a lost sample as an unquoted <c>NaN</c> and Arduino as <c>nan</c>, neither of which is JSON.</summary>
internal static class BareNaN
{
    public static ReadOnlySpan<byte> ToNull(ReadOnlySpan<byte> json)
    {
        if (json.IndexOf("NaN"u8) < 0 && json.IndexOf("nan"u8) < 0)
        {
            return json;
        }

        var mended = new ArrayBufferWriter<byte>(json.Length);
        var copied = 0;
        var quoted = false;
        for (var i = 0; i + 3 <= json.Length; i++)
        {
            if (json[i] == '"')
            {
                quoted = !quoted;
            }
            else if (quoted)
            {
                // A backslash escapes the next byte, which may be a quote.
                i += json[i] == '\\' ? 1 : 0;
            }
            else if (Ascii.EqualsIgnoreCase(json.Slice(i, 3), "nan"u8))
            {
                mended.Write(json[copied..i].TrimEnd((byte)'-'));
                mended.Write("null"u8);
                copied = i + 3;
                i += 2;
            }
        }

        mended.Write(json[copied..]);
        return mended.WrittenSpan;
    }
}
