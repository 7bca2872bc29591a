using System.Text.RegularExpressions;

namespace EmgCluster.Recordings.Text;

/// <summary>Finds a sample rate, or the interval between samples, in the lines above a table.</summary>
internal static partial class StatedRate
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Number = @"(?<number>\d{1,9}([.,]\d{1,20})?(e[-+]?\d{1,3})?)";

    public static double? Find(TextLayout layout)
    {
        var lines = layout.Preamble[..(layout.NameRow ?? layout.Preamble.Count)];
        return lines.Count == 0 ? null : lines.Select(layout.Prose).Select(InLine).Concat(lines.Zip(lines.Skip(1), (keys, values) => UnderKey(layout.Split(keys), layout.Split(values)))).FirstOrDefault(rate => rate is { } hertz && RecordingLimits.IsRate(hertz));
    }

    private static double? InLine(string line)
    {
        if (RatePattern().Match(line) is { Success: true } rate)
        {
            return TextNumbers.Parse(rate.Groups["number"].ValueSpan) * (rate.Groups["kilo"].Success ? 1000 : 1);
        }

        return IntervalPattern().Match(line) is { Success: true } interval
            ? Math.Round((interval.Groups["milli"].Success ? 1000 : 1) / TextNumbers.Parse(interval.Groups["number"].ValueSpan), 6)
            : null;
    }

    // A row of keys over a row of values.
    private static double? UnderKey(string[] keys, string[] values) =>
        keys.Select((key, i) => key.Length is > 0 and < 40 && !double.IsNaN(TextNumbers.Parse(values.At(i))) ? InLine($"{key} {values[i]}") : null).FirstOrDefault(rate => rate is not null);

    // A bare "frequency" or "rate" counts only at the start of a line, since a filter has a frequency too.
    [GeneratedRegex(@"(sampl(e|ing)[ _]?(rate|freq(uency)?)|abtast(rate|frequenz)|^\W{0,4}(frequency|rate|s?fs|sfreq|srate))[ _]?([(\[]?(?<kilo>k)?hz[)\]]?)?[ \t:=,;|]{1,8}" + Number + @" ?(?<kilo>khz)?", Options)]
    private static partial Regex RatePattern();

    [GeneratedRegex(@"^\W{0,4}((sampl(e|ing)[ _]?)?interval|delta_x)[ \t:=,;|]{1,8}" + Number + @" ?(?<milli>ms)?|^" + Number + @" ?(?<milli>m)?sec/sample", Options)]
    private static partial Regex IntervalPattern();
}
