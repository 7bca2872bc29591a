using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Tables;

namespace EmgCluster.Reports.Lab;

/// <summary>The work of <c>emg cycles</c>.</summary>
internal sealed class CyclesJob(TrialRecipe recipe, CyclesOptions options) : LabJob<CyclesReport>(recipe)
{
    /// <summary>The linear envelope that gait laboratories use.</summary>
    public static ChainSettings DefaultChain { get; } = new() { EnvelopeHz = 6 };

    public override string Name => "cycles";

    public override string Counted => "cycle";

    public override bool SkipsMvcFiles => true;

    public override IReadOnlyList<string> Headlines => ["mean_amplitude"];

    public override Table<CyclesReport> Trials { get; } = Of<CycleChannel>(
        "cycles-trials",
        channel => [channel],
        ("is_bad", c => c.IsBad),
        ("cycle_count", c => c.Cycles.Count),
        ("outlier_count", c => c.Cycles.Count(cycle => cycle.Outlier is not null)),
        ("duration_s", c => c.Used.Average(cycle => (double?)cycle.EndSeconds - cycle.StartSeconds)),
        ("foot_off_percent", c => c.FootOffPercent),
        ("peak_amplitude", c => c.Used.Average(cycle => cycle.PeakAmplitude)),
        ("mean_amplitude", c => c.Used.Average(cycle => cycle.MeanAmplitude)),
        ("stance_amplitude", c => c.Used.Average(cycle => cycle.StanceAmplitude)),
        ("swing_amplitude", c => c.Used.Average(cycle => cycle.SwingAmplitude)),
        ("active_percent", c => c.Used.Average(cycle => (double?)cycle.Activations.Sum(on => on.OffPercent - on.OnPercent))));

    public override IReadOnlyList<Table<CyclesReport>> Tables => field ??=
    [
        Of(
            "cycles",
            channel => channel.Cycles.Select((cycle, i) => (Number: i + 1, channel.Side, Cycle: cycle)),
            ("cycle", c => c.Number),
            ("leg", c => c.Side),
            ("start_s", c => c.Cycle.StartSeconds),
            ("end_s", c => c.Cycle.EndSeconds),
            ("foot_off_percent", c => c.Cycle.FootOffPercent),
            ("peak_amplitude", c => c.Cycle.PeakAmplitude),
            ("peak_percent", c => c.Cycle.PeakPercent),
            ("mean_amplitude", c => c.Cycle.MeanAmplitude),
            ("stance_amplitude", c => c.Cycle.StanceAmplitude),
            ("swing_amplitude", c => c.Cycle.SwingAmplitude),
            ("outlier", c => c.Cycle.Outlier),
            ("in_mean", c => c.Cycle.InMean)),
        Of(
            "cycles-curves",
            channel => (channel.Mean ?? []).Select((mean, percent) => (Percent: percent, Mean: mean, Sd: channel.Sd?[percent])),
            ("percent", p => p.Percent),
            ("mean", p => p.Mean),
            ("sd", p => p.Sd)),
        Of(
            "cycles-activations",
            channel => channel.Cycles.SelectMany((cycle, i) => cycle.Activations.Select(on => (Number: i + 1, On: on))),
            ("cycle", a => a.Number),
            ("on_percent", a => a.On.OnPercent),
            ("off_percent", a => a.On.OffPercent)),
        Of(
            "cycles-bursts",
            channel => channel.Bursts,
            ("start_s", b => b.StartSeconds),
            ("end_s", b => b.EndSeconds),
            ("peak_amplitude", b => b.PeakAmplitude),
            ("mean_amplitude", b => b.MeanAmplitude)),
        Table<CyclesReport>.Of(
            "cycles-cocontraction",
            report => report.CoContraction.SelectMany(pair => pair.Cycles, (pair, cycle) => (Pair: pair, Cycle: cycle)),
            ("first_channel", p => p.Pair.First),
            ("second_channel", p => p.Pair.Second),
            ("start_s", p => p.Cycle.StartSeconds),
            ("end_s", p => p.Cycle.EndSeconds),
            ("falconer_winter", p => p.Cycle.FalconerWinter),
            ("unnithan", p => p.Cycle.Unnithan)),
        Trials,
        EventTable,
    ];

    public override CyclesReport Run(FileTask task, CancellationToken cancellation)
    {
        var trial = new Trial(task, Recipe);
        var channels = trial.Channels(cancellation).ToList();
        var bursts = channels.ConvertAll(channel => channel.Marked ?? Burst.FindAll(channel.Signal, options.Bursts));
        var cut = new CycleCutter(trial, channels, bursts).By(options.Source);
        if (cut.Channels.All(channel => channel.Cycles.Count == 0))
        {
            throw new RecordingException(string.Join(' ', trial.Notes.Prepend($"{trial.Name} has no whole cycle.")));
        }

        var curves = channels
            .Select((channel, i) => CycleCurves.Of(channel.Signal, cut.Channels[i].Cycles, bursts[i], options.DropOutliers))
            .ToList();
        var results = channels.Select((channel, i) => new CycleChannel(channel.Facts, cut.Channels[i].Leg, curves[i], bursts[i])).ToList();
        Note(trial, results, HasOneCycle, "There is only one cycle, so the mean is that cycle and has no standard deviation.");
        Note(trial, results, LostEveryCycle, "Signal was lost in every cycle, so there is no mean.");
        var pairs = new PairFinder(channels, results, options.DropOutliers).Measure(options.Pairs, trial.Notes);
        return new CyclesReport(trial.Facts(results, new LabSettings { Cycles = options }, Describe(cut, pairs.Count > 0)), results, pairs);
    }

    private static Table<CyclesReport> Of<T>(
        string name, Func<CycleChannel, IEnumerable<T>> items, params (string, Func<T, object?>)[] columns) =>
        ByChannel(name, report => report.Channels, items, columns);

    private static bool HasOneCycle(CycleChannel channel) => channel is { Mean: not null, Sd: null };

    private static bool LostEveryCycle(CycleChannel channel) => channel is { Mean: null, Cycles.Count: > 0 };

    private static void Note(Trial trial, List<CycleChannel> channels, Predicate<CycleChannel> applies, string note)
    {
        if (channels.FindAll(applies) is [_, ..] some)
        {
            trial.Notes.Add($"{string.Join(", ", some.Select(channel => channel.Name))}: {note}");
        }
    }

    private string Describe(Cut cut, bool hasPairs)
    {
        var left = options.DropOutliers ? "Outlying cycles were left out" : "Cycles with lost signal or a missing event were left out";
        var scale = Recipe.Normalisation == Normalisation.None
            ? "envelopes divided by the mean of their cycles' peaks"
            : "the normalised envelopes";
        var pairs = hasPairs
            ? $" Co-contraction was computed for each cycle after Falconer and Winter (1985) and Unnithan et al. (1996), on {scale}."
            : "";
        return $"{cut.Methods} Each cycle's envelope was interpolated to 101 points. {left} of the mean and the sample standard deviation. "
            + ChainMethods.Detector(options.Bursts, inEpochs: false) + pairs;
    }
}
