using System.Text.RegularExpressions;
using EmgCluster.Recordings.Channels;

namespace EmgCluster.Recordings.Matlab;

/// <summary>
/// Finds what the other variables of a file say of an array: its rate, its times, and its channels' names and units.
/// The variable that stands nearest to the array counts, and none that belongs to another signal.
/// </summary>
internal sealed partial class MatFacts
{
    private const RegexOptions Options = RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private readonly List<(MatVariable Variable, List<string> Words)> _variables;
    private readonly Dictionary<string, int> _signalsUnder;

    public MatFacts(MatFile contents)
    {
        _signalsUnder = MatChoice.Candidates(contents).CountBy(array => array.Parent).ToDictionary();

        // A list of names may be a cell array, or one field of a structure array.
        // Such texts are joined under their path less its last index.
        var lists = contents.Variables.OfType<MatText>().Where(text => text.Path.AsSpan().ContainsAny('(', '{') && text.Rows.Length == 1)
            .GroupBy(text => LastIndex().Replace(text.Path, ""))
            .Select(texts => new MatText(texts.Key, [.. texts.Select(text => text.Rows[0])]));
        _variables = [.. contents.Variables.Concat(lists).Select(variable => (variable, ChannelNames.Words(variable.Name))).Where(IsFact)];
    }

    /// <summary>The rates that are stated equally near, each with one value or one for each channel, the highest first.</summary>
    public List<(string Path, double[] Hertz)> Rates(MatArray array)
    {
        bool Fits(MatArray other) => other.Width == 1 && (other.Length == 1 || other.Length == array.Width);

        var milliseconds = Nearest<MatText>(array, IntervalUnitKey(), _ => true) is [{ Rows: [['m', 's' or 'i', ..]] }, ..];
        var rates = Nearest<MatArray>(array, RateKey(), Fits).ConvertAll(rate => (rate.Path, Hertz: rate.ReadAll()));
        double RateOf(double interval) => Math.Round((milliseconds ? 1000 : 1) / interval, 6);
        var intervals = Nearest<MatArray>(array, IntervalKey(), Fits)
            .ConvertAll(interval => (interval.Path, Hertz: Array.ConvertAll(interval.ReadAll(), RateOf)));
        var vague = Nearest<MatArray>(array, VagueRateKey(), Fits).ConvertAll(rate => (rate.Path, Hertz: rate.ReadAll()));
        var usable = new[] { rates, intervals, vague }.Select(found => found.FindAll(rate => rate.Hertz.All(RecordingLimits.IsRate)));
        return [.. usable.FirstOrDefault(found => found.Count > 0)?.OrderByDescending(rate => rate.Hertz.Max()).ToList() ?? []];
    }

    /// <summary>A vector with the time of each of the array's samples.</summary>
    public MatArray? Times(MatArray array) => _variables.Select(entry => entry.Variable).OfType<MatArray>()
        .Where(other => other.Length == array.Length && other.Width == 1 && other != array && MatChoice.IsTime(other))
        .MaxBy(other => other.Path.AsSpan().CommonPrefixLength(array.Path));

    /// <summary>A name for each channel. One text names a vector only if nothing else stands beside it.</summary>
    public string[]? Names(MatArray array)
    {
        bool Fits(MatText text) => text.Rows.Length == array.Width
            && (array.Width > 1 || (text.Parent == array.Parent && _signalsUnder.GetValueOrDefault(array.Parent) <= 1));

        return Nearest<MatText>(array, NameKey(), Fits).Concat(Nearest<MatText>(array, VagueNameKey(), Fits)).FirstOrDefault()?.Rows;
    }

    /// <summary>A unit for each channel, or one for all.</summary>
    public string[]? Units(MatArray array) =>
        Nearest<MatText>(array, UnitKey(), text => text.Rows.Length == 1 || text.Rows.Length == array.Width).FirstOrDefault()?.Rows;

    private static bool IsFact((MatVariable Variable, List<string> Words) entry) =>
        AnyKey().IsMatch(string.Concat(entry.Words)) || MatChoice.IsTime(entry.Variable);

    /// <summary>The variables with such a name that stand nearest to the array. "fs_emg" is nearer to "emg" than "fs" is.</summary>
    private List<T> Nearest<T>(MatArray array, Regex key, Func<T, bool> fits)
        where T : MatVariable
    {
        var own = ChannelNames.Words(array.Path);
        var subjects = ChannelVocabulary.SaysOther(array.Name) && !ChannelVocabulary.SaysEmg(array.Path) ? own : [.. own, "emg", "analog"];
        var found = new List<(T Variable, (int, int) Nearness)>();
        foreach (var (variable, words) in _variables)
        {
            if (variable is T typed && variable != array && fits(typed) && Depth(array, variable) is { } depth)
            {
                var isPlain = key.IsMatch(string.Concat(words));
                if (isPlain || key.IsMatch(string.Concat(words.Where(word => !subjects.Contains(word)))))
                {
                    found.Add((typed, (depth, isPlain ? 0 : 1)));
                }
            }
        }

        return found.Count == 0 ? [] : [.. found.GroupBy(entry => entry.Nearness, entry => entry.Variable).MaxBy(group => group.Key)!];
    }

    /// <summary>The length of the path that the two share; null if the variable is in the structure of another signal.</summary>
    private int? Depth(MatArray array, MatVariable variable)
    {
        var parent = variable.Parent;
        var shared = parent.AsSpan(0, parent.AsSpan().CommonPrefixLength(array.Parent)).LastIndexOf('.') + 1;
        var isAnothers = shared < parent.Length && (_signalsUnder.ContainsKey(parent) || ChannelVocabulary.SaysOther(parent[shared..]));
        return isAnothers ? null : shared;
    }

    [GeneratedRegex(@"[({]\d+[)}](?=[^({]*$)", Options)]
    private static partial Regex LastIndex();

    [GeneratedRegex(
        "fs|sf|sr|fm|fe|freq|rate|hz|samp|interval|period|dt|isi|name|label|title|head|source|ch|col|muscle|descr|unit",
        Options)]
    private static partial Regex AnyKey();

    [GeneratedRegex("^(emg)?(fs|sf|sr|srate|sfreq|f?samp(l|le|ling)?(rate|freq(uency)?)|fsamp(le|ling)?)(hz|emg)?$", Options)]
    private static partial Regex RateKey();

    [GeneratedRegex("^(freq(uency)?|rate|hz|fe|fm)(hz)?$", Options)]
    private static partial Regex VagueRateKey();

    [GeneratedRegex("^(dt|isi|(samp(le|ling)?)?interval|samp(le|ling)?period)$", Options)]
    private static partial Regex IntervalKey();

    [GeneratedRegex("^(isi|interval)units?$", Options)]
    private static partial Regex IntervalUnitKey();

    [GeneratedRegex("^(ch|chan|channel|col|column|muscle|signal|sensor|var|variable)?s?(name|label|title|header)s?$", Options)]
    private static partial Regex NameKey();

    [GeneratedRegex("^((ch|chan|channel|column|muscle|source)s?(list)?|descriptions?)$", Options)]
    private static partial Regex VagueNameKey();

    [GeneratedRegex("^(ch|chan|channel|signal|y)?units?$", Options)]
    private static partial Regex UnitKey();
}
