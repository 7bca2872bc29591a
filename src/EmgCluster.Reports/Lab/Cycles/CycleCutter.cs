using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;
using EmgCluster.Reports.Events;
using static System.FormattableString;

namespace EmgCluster.Reports.Lab;

/// <summary>
/// What a recording is cut into cycles by. With nothing set: its foot strikes, or else its muscles' rhythm, or else their repetitions.
/// </summary>
internal sealed record CycleSource
{
    /// <summary>Labels of the events that start a cycle.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>Labels of the events that end stance, with <see cref="Events"/>.</summary>
    public IReadOnlyList<string> OffEvents { get; init; } = [];

    /// <summary>A channel whose onsets start the cycles of all.</summary>
    public string? From { get; init; }

    /// <summary>Each channel's own contractions are its cycles.</summary>
    public bool Repetitions { get; init; }

    /// <summary>The leg of the channels whose names tell none.</summary>
    public Side? Side { get; init; }
}

/// <summary>The cycles of one channel, and the leg whose they are.</summary>
internal sealed record ChannelCut(IReadOnlyList<Cycle> Cycles, Side? Leg = null);

/// <param name="Channels">In the order of the channels.</param>
/// <param name="Methods">A sentence on where the cycles came from.</param>
/// <param name="AreShared">False for repetitions, which are each channel's own.</param>
internal sealed record Cut(IReadOnlyList<ChannelCut> Channels, string Methods, bool AreShared = true);

/// <summary>Cuts a trial's channels into cycles, and notes why any has none.</summary>
/// <param name="bursts">Each channel's.</param>
internal sealed class CycleCutter(Trial trial, IReadOnlyList<TrialChannel> channels, IReadOnlyList<IReadOnlyList<Burst>> bursts)
{
    /// <summary>The longest cycle of a channel that <c>--from</c> names, which may have a slower rhythm than walking.</summary>
    private const double LongestNamedSeconds = 20;

    /// <exception cref="RecordingException">The source names an event or a channel that is not there.</exception>
    public Cut By(CycleSource source) => source switch
    {
        { Events.Count: > 0 } => ByEvents(source),
        { From: { } name } => ByChannel(name),
        { Repetitions: true } => ByRepetitions(),
        _ => ByFootStrikes(source.Side) ?? WithoutEvents(),
    };

    private Cut Shared(IReadOnlyList<Cycle> cycles, string methods) => new([.. channels.Select(_ => new ChannelCut(cycles))], methods);

    private Cut ByEvents(CycleSource source)
    {
        var starts = EventSources.Choose(trial.Events, source.Events, "--event", trial.Name);
        var offs = source.OffEvents.Count > 0 ? EventSources.Choose(trial.Events, source.OffEvents, "--off-event", trial.Name) : [];
        var labels = string.Join(" or ", starts.Select(start => $"\"{start.Label}\"").Distinct());
        var cycles = Cycle.Between(starts.Select(start => start.Seconds), offs.Select(off => off.Seconds));
        if (cycles.Count == 0)
        {
            trial.Notes.Add($"There is only one event {labels}, and a cycle runs from one to the next.");
        }

        return Shared(cycles, $"A cycle ran from one event {labels} to the next.");
    }

    private Cut? ByFootStrikes(Side? unnamedSide)
    {
        var seconds = channels.Max(channel => channel.Signal.Seconds);
        var sides = GaitEvents.Strides(trial.Events.Where(found => found.Seconds >= 0 && found.Seconds <= seconds));
        if (sides.Count == 0)
        {
            return null;
        }

        List<(string Channel, string Why)> without = [];
        var cuts = channels.Select(channel =>
        {
            var leg = GaitEvents.SideOf(channel.Facts.Name, trial.ChannelNames) ?? unnamedSide ?? (sides is [var only] ? only.Side : null);
            var strides = sides.Find(side => side.Side == leg).Strides ?? sides.Find(side => side.Side is null).Strides;
            var strike = leg is null ? "foot strike" : $"{leg.Value.ToString().ToLowerInvariant()} foot strike";
            var why = strides switch
            {
                null when leg is null => "The name tells no side, and both feet have events. Pass --side left or --side right.",
                null => $"There is no {strike} among the events.",
                [] => $"There is only one {strike}, and a stride runs from one to the next.",
                _ => null,
            };
            if (why is not null)
            {
                without.Add((channel.Facts.Name, why));
            }

            return new ChannelCut(strides ?? [], leg);
        }).ToList();
        trial.Notes.AddRange(without.GroupBy(
            entry => entry.Why, entry => entry.Channel, (why, names) => $"No cycles for {string.Join(", ", names)}. {why}"));
        return new Cut(cuts, "A cycle ran from one foot strike to the next of the muscle's own leg.");
    }

    private Cut WithoutEvents()
    {
        var lack = trial.Events.Count == 0 ? "has no events" : "has no foot strikes among its events (name others with --event)";
        if (Rhythm.Period([.. channels.Select(channel => channel.Signal)], Rhythm.LongestStrideSeconds) is { } period)
        {
            var (index, strides) = bursts.Select(own => Rhythm.Strides(own, period)).Index()
                .MaxBy(each => Rhythm.Regularity(each.Item, period));
            if (strides.Count > 1)
            {
                var name = channels[index].Facts.Name;
                trial.Notes.Add(
                    $"{trial.Name} {lack}, so cycles run between the onsets of \"{name}\", which is the most regular muscle, "
                    + Invariant($"about {period:0.0#} s apart. ")
                    + "0% is no foot strike. Choose otherwise with --events, --from or --repetitions.");
                return FromOnsets(name, strides);
            }
        }

        trial.Notes.Add(
            $"{trial.Name} {lack} and no rhythm of strides, so each channel's cycles are its contractions. Give events with --events.");
        return ByRepetitions();
    }

    private Cut ByChannel(string name)
    {
        var index = channels.ToList().FindIndex(each => each.Facts.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            throw new RecordingException(
                $"\"{name}\" is not among the channels analysed. Give --from one of: {string.Join(", ", trial.ChannelNames)}.");
        }

        var cycles = Rhythm.Period([channels[index].Signal], LongestNamedSeconds) is { } period
            ? Rhythm.Strides(bursts[index], period)
            : Cycle.Between(bursts[index].Select(burst => burst.StartSeconds).Where(seconds => seconds > 0));
        if (cycles.Count == 0)
        {
            trial.Notes.Add($"\"{name}\" has fewer than two onsets, and a cycle runs from one to the next.");
        }

        return FromOnsets(channels[index].Facts.Name, cycles);
    }

    private Cut FromOnsets(string name, IReadOnlyList<Cycle> cycles) =>
        Shared(cycles, $"A cycle ran from one onset of the main burst of {name} to the next.");

    private Cut ByRepetitions()
    {
        var cuts = channels.Select(channel => new ChannelCut(channel.Repetitions)).ToList();
        var without = channels.Where((_, i) => cuts[i].Cycles.Count == 0).Select(channel => channel.Facts.Name).ToList();
        if (without.Count > 0)
        {
            trial.Notes.Add($"No cycles for {string.Join(", ", without)}. No contraction stands out from rest.");
        }

        return new Cut(cuts, "A cycle was one of the muscle's own contractions, from its onset to its end.", AreShared: false);
    }
}
