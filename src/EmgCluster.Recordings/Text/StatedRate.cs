using System.Text.RegularExpressions;
using EmgCluster.Recordings.Channels;

namespace EmgCluster.Recordings.Text;

/// <summary>A sample rate that the lines above a table state, or imply by the interval between samples.</summary>
/// <param name="Doubt">What the user should know if this rate is used.</param>
internal sealed partial record StatedRate(double Hertz, FormattableString? Doubt = null)
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Number =
        @"(?<number>(\d{1,3}([ '’\u202f]\d{3}(?= ?(hz|s/s|sps|$)))|\d{1,9}([.,]\d{3}(?=[.,]\d+ ?(hz|$)))?([.,]\d{1,20})?(e[-+]?\d{1,3})?))";
    private const string RateUnit = @"(?<kilo>k)?(hz|hertz|гц|sps|s(a|amples)? ?/ ?s(ec(ond)?)?|samples per sec(ond)?)\b";
    private const string TimeUnit = @"((?<milli>m|milli)|(?<micro>[uµμ]|micro))?s(ec(ond)?s?)?\b";
    private const string Joint = @"[ \t:=,;|""]{1,8}";
    private const string NoRange = @"(?!\d| ?[-–] ?\d)";
    private const string RateKey =
        @"sampl(e|ing)[ _-]?(rate|freq(uency)?)|abtast(rate|frequenz)|(acquisition|emg|analog)[ _]?(rate|freq(uency)?|fs)"
        + @"|fr[ée]quence d.[ée]chantillonnage|frecuencia de muestreo|(frequ[êe]ncia|taxa) de amostragem|frequenza di campionamento"
        + @"|частота дискретизации|采样频?率|サンプリング周波数";

    /// <summary>No signal is sampled this slowly, so the mark in "2,000 Hz" groups thousands.</summary>
    private const double SlowestHertz = 10;

    /// <summary>Up to here, "20.000 Hz" is likelier to be kilohertz.</summary>
    private const double SlowestLikelyHertz = 25;

    /// <summary>Two stated rates within this fraction are one, as when an interval was rounded.</summary>
    private const double SameRateTolerance = 0.01;

    /// <summary>A second rate that differs by more than this fraction is worth a warning.</summary>
    private const double RivalRateTolerance = 0.02;

    private static readonly string[] OtherSubjects =
        "video camera frame marker markers point points mocap motion kinematic kinematics".Split(' ');

    /// <summary>Whose rate the words before it say that it is.</summary>
    private enum Subject
    {
        Other,
        Unsaid,
        Emg,
    }

    /// <summary>Of several, the one that is said to be the EMG's, or else the highest.</summary>
    public static StatedRate? Find(TextLayout layout)
    {
        var lines = layout.Preamble[..(layout.NameRow ?? layout.Preamble.Count)];
        var keyed = lines.Zip(lines.Skip(1), (keys, values) => UnderKeys(layout.Split(keys), layout.Split(values)))
            .SelectMany(settings => settings);
        var found = lines
            .Select(layout.Prose)
            .Concat(keyed)
            .SelectMany(InLine)
            .Where(one => RecordingLimits.IsRate(one.Rate.Hertz))
            .ToList();
        if (found.Count == 0)
        {
            return null;
        }

        var (best, subject) = found.MaxBy(one => (one.Subject, one.Rate.Hertz));

        // An interval is often the same rate, rounded.
        var rivals = found.Where(one => one.Subject >= subject || subject != Subject.Emg).Select(one => one.Rate).ToList();
        best = rivals.Find(rate => Math.Abs((rate.Hertz / best.Hertz) - 1) < SameRateTolerance)!;
        if (rivals.Find(rate => Math.Abs((rate.Hertz / best.Hertz) - 1) > RivalRateTolerance) is { } rival)
        {
            var (first, second) = (best.Hertz, rival.Hertz);
            return new StatedRate(first, $"states two rates, {first} Hz and {second} Hz. The first was used. Pass --rate to choose.");
        }

        FormattableString foreign = $"states only a rate that seems to be another device's, {best.Hertz} Hz. Pass --rate if that is wrong.";
        return subject == Subject.Other ? best with { Doubt = foreign } : best;
    }

    private static IEnumerable<(StatedRate Rate, Subject Subject)> InLine(string line)
    {
        var from = 0;
        foreach (var match in RatePattern().Matches(line).Concat(IntervalPattern().Matches(line)).OrderBy(match => match.Index))
        {
            var end = match.Index + match.Length;
            var lead = line[Math.Min(from, match.Index)..end];
            from = end;
            yield return (Read(match), SubjectOf(lead[(lead.LastIndexOf(". ", StringComparison.Ordinal) + 1)..]));
        }
    }

    private static Subject SubjectOf(string words) => words switch
    {
        _ when ChannelVocabulary.SaysMotionSensor(words) => Subject.Other,
        _ when ChannelVocabulary.SaysEmg(words) || words.Contains("analog", StringComparison.OrdinalIgnoreCase) => Subject.Emg,
        _ when words.Contains("force", StringComparison.OrdinalIgnoreCase) => Subject.Other,
        _ when ChannelNames.Words(words).Exists(OtherSubjects.Contains) => Subject.Other,
        _ => Subject.Unsaid,
    };

    private static StatedRate Read(Match match)
    {
        var digits = match.Groups["number"].Value.Replace(" ", "", StringComparison.Ordinal);
        var number = TextNumbers.Parse(digits);
        if (match.Groups["interval"].Success)
        {
            var perSecond = match.Groups["micro"].Success ? 1e6 : match.Groups["milli"].Success ? 1e3 : 1;
            return new StatedRate(Math.Round(perSecond / number, 6));
        }

        if (match.Groups["kilo"].Success)
        {
            return new StatedRate(Math.Round(1000 * number, 6));
        }

        if (number >= SlowestLikelyHertz || !GroupedColumn.HasGroups(digits))
        {
            return new StatedRate(number);
        }

        var hertz = GroupedColumn.Parse(digits);
        return number < SlowestHertz
            ? new StatedRate(hertz)
            : new StatedRate(hertz, $"states a rate of {digits} Hz, which was read as {hertz} Hz. Pass --rate if that is wrong.");
    }

    // A row of keys over a row of values.
    private static IEnumerable<string> UnderKeys(string[] keys, string[] values) => keys.Index()
        .Where(key => key.Item.Length is > 0 and < 40 && !key.Item.Any(char.IsAsciiDigit))
        .Where(key => !double.IsNaN(TextNumbers.Parse(values.At(key.Index))))
        .Select(key => $"{key.Item} {values[key.Index]}");

    // A bare "frequency" or "rate" counts only at the start of a line, since a filter has a frequency too.
    [GeneratedRegex(
        // A key and its value, as in "Sample rate (Hz): 2000".
        "(" + RateKey + @"|^\W{0,4}(frequency|rate|sfs|sfreq|srate)|\bfs)[ _]?([(\[]?(in )?" + RateUnit + @"[)\]]?)?"
        + Joint + Number + NoRange + "( ?" + RateUnit + ")?"

        // A sentence, as in "sampled at 2 kHz".
        + "|(" + RateKey + @"|\b(sampled|digiti[sz]ed|(recorded|acquired|collected|sampling) (at|with)))[^\d.;]{1,40}"
        + Number + " ?" + RateUnit

        // A number with a unit that only a sample rate has, as in "2000 samples/s".
        + @"|(?<![\d.,])" + Number + " ?(" + RateUnit + @" sampl|(?<kilo>k)?(sps\b|samples ?(/|per) ?s))",
        Options)]
    private static partial Regex RatePattern();

    [GeneratedRegex(
        @"(?<interval>^\W{0,4}(interval|delta_x|dt|time[ _]?step)|sampl(e|ing)[ _]?(interval|period))[ _]?([(\[]" + TimeUnit + @"[)\]])?"
        + Joint + Number + "( ?" + TimeUnit + ")?|^" + Number + " ?" + TimeUnit + "(?<interval>/sample)",
        Options)]
    private static partial Regex IntervalPattern();
}
