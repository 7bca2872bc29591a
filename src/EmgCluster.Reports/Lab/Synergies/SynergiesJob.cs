using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;
using EmgCluster.Reports.Events;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Tables;
using static System.FormattableString;

namespace EmgCluster.Reports.Lab;

/// <summary>The work of <c>emg synergies</c>.</summary>
internal sealed class SynergiesJob(TrialRecipe recipe, SynergiesOptions options) : LabJob<SynergiesReport>(recipe)
{
    private const int CyclePoints = 200;

    /// <summary>Without cycles, the envelopes are taken this often, but at no more than this many points.</summary>
    private const double PointsPerSecond = 100;
    private const int MostPoints = 6000;

    /// <summary>The chain of Santuz and others (2020), so that results compare with those of musclesyneRgies.</summary>
    public static ChainSettings DefaultChain { get; } = new() { HighPassHz = 50, FilterOrder = 4, EnvelopeHz = 20 };

    public override string Name => "synergies";

    public override string Counted => "synergy";

    public override bool SkipsMvcFiles => true;

    public override IReadOnlyList<Table<SynergiesReport>> Tables => field ??=
    [
        Table<SynergiesReport>.Of(
            "synergies",
            report => Enumerable.Range(0, report.Rank).SelectMany(
                _ => report.Muscles.Index(),
                (synergy, muscle) => (Synergy: synergy, Muscle: muscle.Item, Weight: report.Weights[muscle.Index][synergy])),
            ("synergy", w => w.Synergy + 1),
            ("channel", w => w.Muscle),
            ("weight", w => w.Weight)),
        Table<SynergiesReport>.Of(
            "synergies-activations",
            report => report.Activations.SelectMany((values, synergy) => values.Select((value, point) => (synergy, point, value))),
            ("synergy", a => a.synergy + 1),
            ("point", a => a.point + 1),
            ("activation", a => a.value)),
        Table<SynergiesReport>.Of(
            "synergies-ranks",
            report => report.R2ByRank.Select((r2, i) => (Rank: i + 1, R2: r2, IsChosen: i + 1 == report.Rank))
                .DefaultIfEmpty((report.Rank, report.R2, IsChosen: true)),
            ("rank", r => r.Rank),
            ("r2", r => r.R2),
            ("chosen", r => r.IsChosen)),
        EventTable,
    ];

    public override SynergiesReport Run(FileTask task, CancellationToken cancellation)
    {
        var trial = new Trial(task, Recipe);
        var muscles = Muscles(trial, cancellation);
        var (cycles, cutMethods) = options.Whole ? ([], "") : Cycles(trial, muscles);
        var hasPhases = cycles.Count > 0 && cycles.TrueForAll(cycle => cycle.FootOffSeconds is not null);
        var seconds = muscles.Min(muscle => muscle.Signal.Seconds);
        double[] Points(ProcessedSignal signal) => cycles.Count > 0
            ? [.. cycles.SelectMany(cycle => Stretch(signal, cycle, hasPhases))]
            : signal.Resample(0, seconds, (int)Math.Min(MostPoints, PointsPerSecond * seconds));

        var envelopes = muscles.ConvertAll(muscle => Scale(Points(muscle.Signal), muscle));
        var whole = Enumerable.Range(0, envelopes[0].Length)
            .Where(point => envelopes.TrueForAll(values => double.IsFinite(values[point])))
            .ToArray();
        if (whole.Length < envelopes[0].Length)
        {
            trial.Notes.Add("The moments at which any muscle's signal was lost were left out.");
        }

        var found = MuscleSynergies.Extract(
            envelopes.ConvertAll(values => Array.ConvertAll(whole, point => values[point])), options.Rank, options.Seed, cancellation);

        // Each activation goes back to its place in the cycle or the recording, and the synergies into the order of their peaks.
        var length = cycles.Count > 0 ? CyclePoints : envelopes[0].Length;
        var places = whole.Index().ToLookup(point => point.Item % length, point => point.Index);
        double[] CourseOf(double[] values) =>
            [.. Enumerable.Range(0, length).Select(place => places[place].Select(i => values[i]).DefaultIfEmpty(double.NaN).Average())];
        var courses = found.Activations.Select(CourseOf).Index().OrderBy(course => Array.IndexOf(course.Item, course.Item.Max())).ToList();
        found = found with
        {
            Activations = courses.ConvertAll(course => course.Item),
            Weights = [.. found.Weights.Select(weights => courses.Select(course => weights[course.Index]).ToArray())],
        };
        var channels = muscles.ConvertAll(muscle => muscle.Facts);
        var facts = trial.Facts(channels, new LabSettings { Synergies = options }, Describe(cutMethods, cycles.Count, hasPhases));
        return new SynergiesReport(facts, channels, found) { CycleCount = cycles.Count, HasPhases = hasPhases };
    }

    private static double[] Stretch(ProcessedSignal signal, Cycle cycle, bool hasPhases) => hasPhases && cycle.FootOffSeconds is { } off
        ? [.. signal.Resample(cycle.StartSeconds, off, CyclePoints / 2), .. signal.Resample(off, cycle.EndSeconds, CyclePoints / 2)]
        : signal.Resample(cycle.StartSeconds, cycle.EndSeconds, CyclePoints);

    /// <summary>From 0 at the trial's lowest to 1 at its peak, unless the muscle was normalised otherwise.</summary>
    private static double[] Scale(double[] values, TrialChannel muscle)
    {
        var known = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var lowest = muscle.Facts.Reference is null ? known.Min() : 0;
        var highest = muscle.Facts.Reference is null ? Math.Max(known.Max(), muscle.Signal.PeakAmplitude ?? 0) : 100;
        return Array.ConvertAll(values, value => Math.Max(0, value - lowest) / Math.Max(highest - lowest, double.Epsilon));
    }

    private List<TrialChannel> Muscles(Trial trial, CancellationToken cancellation)
    {
        var side = options.Source.Side;
        var chosen = trial.Channels(cancellation)
            .Where(channel => side is null || (GaitEvents.SideOf(channel.Facts.Name, trial.ChannelNames) ?? side) == side)
            .ToLookup(channel => channel.Signal.PeakAmplitude > 0);
        trial.Notes.AddRange(chosen[false].Select(channel => $"\"{channel.Facts.Name}\" has no signal, and was left out."));
        return chosen[true].Count() > 1
            ? [.. chosen[true]]
            : throw new RecordingException("Synergies need at least two muscles, "
                + $"and {trial.Name} has {chosen[true].Count()} with a signal{(side is null ? "" : " on that side")}.");
    }

    /// <summary>The cycles that most of the muscles have, less those that lack an event. None if the muscles share none.</summary>
    private (List<Cycle> Cycles, string Methods) Cycles(Trial trial, List<TrialChannel> muscles)
    {
        var notesBefore = trial.Notes.Count;
        var cut = new CycleCutter(trial, muscles, muscles.ConvertAll(muscle => Burst.FindAll(muscle.Signal, new BurstSettings())))
            .By(options.Source);
        var common = cut.Channels
            .Where(channel => channel.Cycles.Count > 0)
            .CountBy(channel => channel)
            .OrderBy(each => each.Value)
            .ThenBy(each => each.Key.Leg)
            .Select(each => each.Key)
            .LastOrDefault();
        if (common is null || !cut.AreShared)
        {
            if (!cut.AreShared)
            {
                // The cutter's notes are about each muscle's own repetitions, which are not used.
                trial.Notes.RemoveRange(notesBefore, trial.Notes.Count - notesBefore);
            }

            trial.Notes.Add($"{trial.Name} has no events or rhythm that give cycles, so the whole recording was factorised.");
            return ([], "");
        }

        var leg = common.Leg?.ToString().ToLowerInvariant();
        if (cut.Channels.Any(channel => channel.Leg != common.Leg))
        {
            trial.Notes.Add($"The muscles of both legs were factorised together, over the {leg} leg's strides. For one leg, pass --side.");
        }

        var judged = CycleCurves.Of(muscles[0].Signal, common.Cycles, []).Cycles;
        var methods = leg is null ? cut.Methods : $"A cycle ran from one {leg} foot strike to the next.";
        return ([.. common.Cycles.Where((_, i) => judged[i].InMean)], methods);
    }

    private string Describe(string cutMethods, int cycles, bool hasPhases)
    {
        var points = cycles == 0 ? "The envelopes of the whole recording were used."
            : Invariant($"{cutMethods} Each of {Wording.Count(cycles, "cycle")} was interpolated to ")
                + Invariant($"{(hasPhases ? "100 points of stance and 100 of swing" : "200 points")}.");
        var scale = Recipe.Normalisation == Normalisation.None ? " Each muscle was scaled from its minimum to its peak." : "";
        var rank = options.Rank is { } given
            ? Invariant($"The rank was fixed at {given}.")
            : "The rank was the lowest from which the curve of R² fitted a straight line with a mean squared error under 0.0001.";
        return Invariant(
            $"{points}{scale} Synergies were extracted by non-negative matrix factorisation (Lee and Seung's multiplicative updates, ")
            + Invariant($"the best of five random starts, seed {options.Seed}), with R² taken about the grand mean. {rank}");
    }
}
