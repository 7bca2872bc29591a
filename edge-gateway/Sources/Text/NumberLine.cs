using System.Globalization;

namespace EmgCluster.Gateway.Sources.Text;

/// <summary>One line of text from a device or a pipe, cut into fields.</summary>
/// <param name="Values">Null unless every field is a number, or is empty or NaN for a lost one.</param>
/// <param name="Names">The labels of a line such as <c>biceps:512</c>, or the fields of a line that is not numbers.</param>
internal sealed record NumberLine(float[]? Values, string[]? Names)
{
    /// <summary>Fields are parted by semicolons, or else tabs, commas or spaces. With the first two, a comma is a decimal mark.</summary>
    public static NumberLine Parse(string line)
    {
        var separator = line.Contains(';') ? ';' : line.Contains('\t') ? '\t' : line.Contains(',') ? ',' : ' ';
        var fields = separator == ' '
            ? line.Replace(": ", ":", StringComparison.Ordinal).Split(' ', StringSplitOptions.RemoveEmptyEntries)
            : line.Split(separator, StringSplitOptions.TrimEntries);
        var values = new float[fields.Length];
        string[]? labels = null;
        for (var i = 0; i < fields.Length; i++)
        {
            var field = fields[i].Trim('"');
            var colon = field.Length > 0 && !char.IsAsciiDigit(field[0]) ? field.IndexOf(':') : -1;
            if (colon > 0)
            {
                labels ??= new string[fields.Length];
                labels[i] = field[..colon].TrimStart('>').Trim();
            }

            if (!TryParse(field[(colon + 1)..].Replace(',', '.').Replace('−', '-').Trim(), out values[i]))
            {
                return new NumberLine(null, [.. fields.Select(each => each.Trim('"').Trim())]);
            }
        }

        return new NumberLine(values, labels);
    }

    private static bool TryParse(string text, out float value)
    {
        // "ovf" is what an Arduino prints for a float that is too large.
        var isLost = text is "" or "null" or "NA" or "ovf";
        var isNumber = float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        value = isNumber && float.IsFinite(value) ? value : float.NaN;
        return isNumber || isLost;
    }
}
