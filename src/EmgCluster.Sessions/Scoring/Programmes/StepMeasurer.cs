namespace EmgCluster.Sessions.Scoring.Programmes;

/// <summary>Measures each channel over a step's work and its rest.</summary>
/// <param name="work">The tries that are over, as spans of the session's clock.</param>
internal sealed class StepMeasurer(ProgrammeSignal signal, StepRun run, IReadOnlyList<(double From, double To)> work, double horizon)
{
    /// <summary>An onset is where the envelope rises to this share of the work mean.</summary>
    private const double OnsetShare = 0.75;

    /// <summary>A release is where the envelope falls to this share of the work mean.</summary>
    private const double ReleaseShare = 0.375;

    private readonly List<(double From, double To)> _rests = run.Step.Kind == StepKinds.Repetitions
        ? work.Zip(work.Skip(1), (before, after) => (From: before.To, To: after.From))
            .Where(gap => run.Cues.Exists(cue => cue.Start <= gap.From && gap.To <= cue.End))
            .ToList()
        : [.. run.Cues.Where(cue => !cue.IsTry && !cue.IsLeadIn && cue.Start < horizon).Select(cue => (cue.Start, cue.End))];

    public StepChannel Measure(GoalChannel channel, double? onTargetShare)
    {
        var working = Settled(channel, work);
        var resting = Settled(channel, _rests);
        var workMean = LevelMeasures.Mean(working);
        var isTimed = run.Step.Kind == StepKinds.Timed && workMean is not null;
        return new StepChannel
        {
            Name = channel.Setup.Channel,
            Device = channel.Setup.Device,
            Muscle = channel.Setup.Muscle,
            Side = channel.Setup.Side,
            Unit = channel.Series.Unit,
            Above = channel.Above,
            Below = channel.Below,
            WorkMean = workMean,
            RestMean = LevelMeasures.Mean(resting),
            Peak = LevelMeasures.Peak(work.Select(span => signal.Levels(channel, span.From, span.To))),
            WorkMeanPercent = 100 * workMean / channel.Mvc,
            VariabilityPercent = LevelMeasures.VariabilityPercent(run.Step.Kind == StepKinds.Rest ? resting : working),
            OnsetSeconds = isTimed ? Response(channel, work, envelope => envelope >= OnsetShare * workMean) : null,
            ReleaseSeconds = isTimed ? Response(channel, _rests, envelope => envelope <= ReleaseShare * workMean) : null,
            OnTargetPercent = 100 * onTargetShare,
        };
    }

    public double? CoContractionPercent(StepGoals goals) =>
        goals.Channels.FirstOrDefault(channel => channel.Above is not null) is { Mvc: { } workingMvc } working
        && goals.Channels.FirstOrDefault(channel => channel is { Above: null, Below: not null }) is { Mvc: { } quietMvc } quiet
            ? LevelMeasures.CoContractionPercent(
                Settled(working, work).Zip(Settled(quiet, work)).SelectMany(pair => pair.First.Zip(pair.Second)),
                workingMvc,
                quietMvc)
            : null;

    private List<LevelPoint[]> Settled(GoalChannel channel, IEnumerable<(double From, double To)> spans) =>
        [
            .. spans.Select(span =>
                signal.Levels(channel, span.From + LevelMeasures.Settling(span.To - span.From), Math.Min(span.To, horizon))),
        ];

    private double? Response(GoalChannel channel, IEnumerable<(double From, double To)> spans, Func<double, bool> reached) =>
        spans.Average(span => LevelMeasures.ResponseSeconds(signal.Levels(channel, span.From, span.To), reached));
}
