using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace EmgCluster.Reports.Plots;

/// <summary>
/// HTML or SVG in the making. Text stays text: whatever stands in a hole of an interpolated string is escaped, unless it is markup.
/// </summary>
internal sealed class Markup
{
    private readonly StringBuilder _text = new();

    /// <summary>Markup from the program's own resources, which is not escaped.</summary>
    public static Markup Trusted(string markup)
    {
        var trusted = new Markup();
        trusted._text.Append(markup);
        return trusted;
    }

    // The handler has done the adding by the time this runs.
    public Markup Add([InterpolatedStringHandlerArgument("")] Handler markup) => markup.Target ?? this;

    public override string ToString() => _text.ToString();

    [InterpolatedStringHandler]
    internal readonly struct Handler
    {
        public Handler(int literalLength, int formattedCount, Markup target)
        {
            Target = target;
            target._text.EnsureCapacity(literalLength + formattedCount);
        }

        public Markup Target { get; }

        public void AppendLiteral(string markup) => Target._text.Append(markup);

        public void AppendFormatted(Markup? markup) => Target._text.Append(markup?._text);

        // XML allows no control characters, even escaped.
        public void AppendFormatted(string? text) =>
            Target._text.Append(
                WebUtility.HtmlEncode(
                    text?.Any(char.IsControl) == true ? string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c)) : text));

        /// <summary>Without a format, to a tenth, which is finer than a pixel.</summary>
        public void AppendFormatted(double number, string format = "0.#") =>
            Target._text.Append(number.ToString(format, CultureInfo.InvariantCulture));
    }
}
