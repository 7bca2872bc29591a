using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;
using EmgCluster.Reports.Events;

namespace EmgCluster.Reports.Lab;

/// <summary>Finds the channels of named pairs, and measures their co-contraction over the cycles of each pair's first.</summary>
internal sealed class PairFinder(IReadOnlyList<TrialChannel> channels, IReadOnlyList<CycleChannel> results, bool dropOutliers)
{
    private readonly List<string> _names = [.. results.Select(channel => channel.Name)];

    /// <exception cref="RecordingException">A pair names a channel that is not there.</exception>
    public List<PairResult> Measure(IEnumerable<MusclePair> pairs, List<string> notes) =>
        [.. pairs.SelectMany(Find).Select(pair => Measure(pair, notes))];

    private PairResult Measure((int First, int Second) pair, List<string> notes)
    {
        var first = results[pair.First];
        var second = results[pair.Second];
        var cycles = first.Cycles.Select(cycle => new Cycle(cycle.StartSeconds, cycle.EndSeconds)).ToList();
        var other = CycleCurves.Of(channels[pair.Second].Signal, cycles, [], dropOutliers);
        var measured = CoContraction.Of(first.Curves, other, areNormalised: first.Reference is not null && second.Reference is not null);
        if (measured.Count == 0)
        {
            notes.Add($"No co-contraction for {first.Name} and {second.Name}: they have no whole cycle with signal in both.");
        }

        return new PairResult(first.Name, second.Name, measured);
    }

    private List<(int First, int Second)> Find(MusclePair pair)
    {
        var firsts = Match(pair.First);
        var seconds = Match(pair.Second);
        var found = firsts.Count == 1 && seconds.Count == 1
            ? [(firsts[0], seconds[0])]
            : firsts.Join(seconds, SideOf, SideOf, (first, second) => (first, second)).ToList();
        return found.Count > 0
            ? found
            : throw new RecordingException(
                $"The pair {pair.First}:{pair.Second} is not among the channels. Give --pair two of: {string.Join(", ", _names)}.");
    }

    private Side? SideOf(int channel) => GaitEvents.SideOf(_names[channel], _names);

    /// <summary>The channel of that name, or else those that have it beside a side.</summary>
    private List<int> Match(string name)
    {
        List<int> Where(Func<string, bool> test) => [.. Enumerable.Range(0, _names.Count).Where(i => test(_names[i]))];

        return Where(each => each.Equals(name, StringComparison.OrdinalIgnoreCase)) is [_, ..] exact
            ? exact
            : Where(each => GaitEvents.IsSided(each, name));
    }
}
