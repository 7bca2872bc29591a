using System.Globalization;
using System.IO.Enumeration;
using EmgCluster.Recordings.Channels;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Recordings;

/// <summary>Chooses the channels of a recording to analyse.</summary>
public static class ChannelSelection
{
    /// <summary>
    /// A view of the chosen channels, in source order; with no <paramref name="choices"/>, of the EMG ones, less any under 200 Hz beside
    /// faster ones. Disposing of it leaves the source open. Its warnings are the source's, and with no choices they also say which channels
    /// were left out, and why. A choice is a name, a pattern with * and ?, a number from 1, a range of numbers (<c>2..5</c>), two channels
    /// to subtract (<c>EXG1-EXG2</c>), or several of these with commas between. Letter case matters only to tell two names apart.
    /// </summary>
    /// <exception cref="RecordingException">A choice matches nothing, or there is no EMG channel.</exception>
    public static Recording Select(Recording source, IReadOnlyList<string>? choices = null)
    {
        if (choices is { Count: > 0 })
        {
            var picks = choices.SelectMany(choice => Resolve(source, Accents.Compose(choice.Trim()))).Distinct()
                .OrderBy(pick => pick.Channel).ToList();
            return picks.Count > 0 ? new SelectedRecording(source, picks) : throw NoEmg(source);
        }

        var emg = Indices(source, channel => channel.IsEmg).Except(TooSlow(source)).Select(i => new ChannelPick(i)).ToList();
        var omission =
            LeftOut(source) is { } others ? $"{source.Name} has channels that were left out: {others}. Choose any with --channel." : null;
        return emg.Count > 0 ? new SelectedRecording(source, emg, omission) : throw NoEmg(source);
    }

    /// <summary>
    /// The index in <paramref name="source"/> of the timing channel that goes with a muscle's, if there is one:
    /// "CH1 activated" for "CH1 Raw".
    /// </summary>
    public static int? FindTiming(Recording source, string channelName)
    {
        static string Stem(string name) =>
            string.Concat(
                name.ToUpperInvariant()
                    .Replace("ACTIVATED", "", StringComparison.Ordinal)
                    .Replace("RAW", "", StringComparison.Ordinal)
                    .Where(char.IsLetterOrDigit));

        return Indices(source, c => c.Kind == ChannelKind.Timing && Stem(c.Name) == Stem(channelName)) is [var first, ..] ? first : null;
    }

    /// <summary>
    /// EMG channels that cannot be analysed, such as a sensor's own RMS, and must not cost the file's faster ones their results.
    /// </summary>
    internal static List<int> TooSlow(Recording source) =>
        source.Channels.Any(c => c is { IsEmg: true, Rate: >= RecordingLimits.SlowestEmgRate })
            ? Indices(source, c => c is { IsEmg: true, Rate: < RecordingLimits.SlowestEmgRate })
            : [];

    /// <summary>The channels that are neither EMG nor its timing, grouped by their grounds; null if there are none.</summary>
    internal static string? LeftOut(Recording source)
    {
        var hasTiming = source.Channels.Any(channel => channel.Kind == ChannelKind.Timing);
        var inUse = source.Channels.Where(channel => hasTiming && channel.IsEmg).Select(channel => FindTiming(source, channel.Name));
        var others = Indices(source, channel => !channel.IsEmg).Except(inUse.OfType<int>());
        var groups = others.GroupBy(i => source.NoteOn(i).Grounds, i => source.Channels[i].Name).ToList();
        return groups.Count == 0 ? null : string.Join("; ", groups.Select(names => $"{Wording.Quoted(names)} ({names.Key})"));
    }

    private static RecordingException NoEmg(Recording source)
    {
        var grounds = LeftOut(source) is { } others ? $": {others}" : "";
        var refusal = $"{source.Name} has no channel that looks like EMG{grounds}. Choose with --channel from: {List(source)}.";
        return new RecordingException(string.Join(' ', source.Warnings.Prepend(refusal)));
    }

    private static IEnumerable<ChannelPick> Resolve(Recording source, string choice)
    {
        if (Match(source, choice) is { Count: > 0 } matches)
        {
            var filled = matches.FindAll(i => source.AllColumns[i] is { SampleCount: > 0, Rate: > 0 });
            return filled.Count > 0
                ? filled.Select(i => new ChannelPick(i))
                : throw new RecordingException($"{source.Name} has no samples in \"{choice}\". Choose another channel.");
        }

        if (Pair(source, choice) is { } pair)
        {
            return [pair];
        }

        return choice.Contains(',', StringComparison.Ordinal)
            ? choice
                .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .SelectMany(part => Resolve(source, part))
            : throw new RecordingException(
                $"{source.Name} has no channel \"{choice}\". Give a name, pattern or number from: {List(source)}.");
    }

    private static List<int> Match(Recording source, string choice)
    {
        Func<ChannelInfo, bool>[] byName =
        [
            c => c.Name == choice,
            c => c.Name.Equals(choice, StringComparison.OrdinalIgnoreCase),
            c => $"{c.Name} ({c.Unit})".Equals(choice, StringComparison.OrdinalIgnoreCase),
            c => FileSystemName.MatchesSimpleExpression(choice, c.Name),
        ];
        if (byName.Select(test => Indices(source, test)).FirstOrDefault(found => found.Count > 0) is { } named)
        {
            return named;
        }

        // A column that was taken for times or text is reached by its name or number, and by no pattern.
        var asides = Enumerable.Range(0, source.AllColumns.Count).Skip(source.Channels.Count);
        if (asides.Where(i => byName[..^1].Any(test => test(source.AllColumns[i]))).ToList() is { Count: > 0 } aside)
        {
            return aside;
        }

        var ends = choice
            .Split("..")
            .Select(end => int.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0)
            .ToArray();
        var isRange = ends.Length <= 2 && ends[0] >= 1 && ends[0] <= ends[^1] && ends[^1] <= source.AllColumns.Count;
        return isRange ? [.. Enumerable.Range(ends[0] - 1, ends[^1] - ends[0] + 1)] : [];
    }

    // Names may hold hyphens themselves, so each one is tried as the minus sign.
    private static ChannelPick? Pair(Recording source, string choice)
    {
        for (var at = 1; at < choice.Length - 1; at++)
        {
            if (choice[at] == '-'
                && Match(source, choice[..at].Trim()) is [var plus]
                && Match(source, choice[(at + 1)..].Trim()) is [var minus])
            {
                var a = source.AllColumns[plus];
                var b = source.AllColumns[minus];
                return plus != minus && (a.Rate, a.Unit, a.SampleCount) == (b.Rate, b.Unit, b.SampleCount)
                    ? new ChannelPick(plus, minus)
                    : throw new RecordingException(
                        $"{source.Name}: \"{a.Name}\" and \"{b.Name}\" cannot make a bipolar pair. "
                        + "Give two different channels of the same rate, unit and length.");
            }
        }

        return null;
    }

    private static List<int> Indices(Recording source, Func<ChannelInfo, bool> test) =>
        [.. Enumerable.Range(0, source.Channels.Count).Where(i => test(source.Channels[i]))];

    private static string List(Recording source)
    {
        const int Shown = 40;
        var names = string.Join(", ", source.Channels.Take(Shown).Select((c, i) => $"{i + 1} \"{c.Name}\""));
        return source.Channels.Count > Shown ? $"{names} and {source.Channels.Count - Shown} more (see emg inspect)" : names;
    }
}
