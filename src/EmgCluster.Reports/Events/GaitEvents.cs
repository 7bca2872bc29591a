using System.Text.Json.Serialization;
using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings.Channels;

namespace EmgCluster.Reports.Events;

[JsonConverter(typeof(JsonStringEnumConverter<Side>))]
internal enum Side
{
    [JsonStringEnumMemberName("left")]
    Left,

    [JsonStringEnumMemberName("right")]
    Right,
}

/// <summary>Reads foot strikes, foot offs and sides in the names that gait systems give to events and channels.</summary>
internal static class GaitEvents
{
    private static readonly string[] Strikes =
        "footstrike heelstrike strike initialcontact heelcontact footcontact footon touchdown hs fs ic hc td on".Split(' ');

    private static readonly string[] Offs = "footoff toeoff liftoff takeoff finalcontact terminalcontact to fo off".Split(' ');

    /// <summary>These are steps only with a side, as in LON. Alone they could be anything that is switched.</summary>
    private static readonly string[] NeedSide = ["on", "off", "to"];

    private static readonly string[] LeftWords = "left lft lt l links gauche sx izq".Split(' ');
    private static readonly string[] RightWords = "right rgt rt r rechts droit droite dx".Split(' ');

    /// <summary>The strides of each side that has a foot strike. The key is null for events that name no side.</summary>
    public static List<(Side? Side, IReadOnlyList<Cycle> Strides)> Strides(IEnumerable<TrialEvent> events) =>
    [
        .. events.Select(found => (found.Seconds, Step: Parse(found.Label)))
            .Where(found => found.Step is not null)
            .GroupBy(found => found.Step!.Value.Side, found => (found.Seconds, found.Step!.Value.IsStrike))
            .Where(side => side.Any(step => step.IsStrike))
            .Select(side => (side.Key, Cycle.Between(
                side.Where(step => step.IsStrike).Select(step => step.Seconds),
                side.Where(step => !step.IsStrike).Select(step => step.Seconds)))),
    ];

    /// <summary>
    /// Null where the name tells none. A bare first letter, as in LSOL, counts only where the rest bears it out: RF is no right F.
    /// </summary>
    /// <param name="all">The names of all the recording's channels.</param>
    public static Side? SideOf(string name, IReadOnlyList<string> all)
    {
        if (ChannelNames.Words(name).Select(Named).OfType<Side>().Distinct().ToList() is [var only])
        {
            return only;
        }

        // Some systems put the device's name in front, as in Voltage.RVAS.
        var bare = name[(name.LastIndexOfAny(['.', ':', ' ', '_']) + 1)..];
        if (bare.Length < 3 || Named(ChannelNames.Fold(bare[..1])) is not { } side)
        {
            return null;
        }

        var twin = name[..^bare.Length] + (side == Side.Left ? "R" : "L") + bare[1..];
        var allSided = all.Count(other => other is ['L' or 'R', >= 'A' and <= 'Z', _, ..]) > Math.Max(2, all.Count / 2);
        var isMuscle = bare.Length <= 5 && ChannelVocabulary.SaysMuscle(bare[1..]);
        return allSided || isMuscle || all.Contains(twin, StringComparer.OrdinalIgnoreCase) ? side : null;
    }

    /// <summary>Whether a name is a muscle's with a side before or after it, as L_TA and "TA right" are of TA.</summary>
    public static bool IsSided(string name, string muscle)
    {
        static string Key(string text) => string.Concat(ChannelNames.Fold(text).Where(char.IsLetterOrDigit));

        return LeftWords.Concat(RightWords).Any(side => Key(name) == side + Key(muscle) || Key(name) == Key(muscle) + side);
    }

    private static Side? Named(string word) => LeftWords.Contains(word) ? Side.Left : RightWords.Contains(word) ? Side.Right : null;

    private static (Side? Side, bool IsStrike)? Parse(string label)
    {
        var letters = string.Concat(ChannelNames.Words(label).Where(word => word is not ("general" or "e")));
        var sided = LeftWords.Concat(RightWords).SelectMany(word => new[]
        {
            (Side: Named(word), Step: letters.StartsWith(word, StringComparison.Ordinal) ? letters[word.Length..] : ""),
            (Side: Named(word), Step: letters.EndsWith(word, StringComparison.Ordinal) ? letters[..^word.Length] : ""),
        });
        var (side, step) = sided.Prepend((Side: null, Step: NeedSide.Contains(letters) ? "" : letters))
            .FirstOrDefault(reading => Strikes.Contains(reading.Step) || Offs.Contains(reading.Step));
        return step is null ? null : (side, Strikes.Contains(step));
    }
}
