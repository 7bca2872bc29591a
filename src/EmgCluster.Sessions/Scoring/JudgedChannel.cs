namespace EmgCluster.Sessions.Scoring;

/// <summary>
/// One track's channel, judged by one plan and one set of phases. Adding a contraction costs the same however old the track is.
/// </summary>
/// <param name="poorSignal">
/// The changes of quality if the channel as a whole is bad, when only what was done on a good signal counts; otherwise null.
/// </param>
internal sealed class JudgedChannel(
    double rate,
    AnalysisSettings settings,
    TrackPhases phases,
    IReadOnlyList<QualityChange>? poorSignal,
    SessionPlan plan,
    ChannelSetup setup)
{
    public const string PoorSignal = "poorSignal";

    private readonly ContractionTally _setAside = new(rate, settings);
    private readonly List<Contraction> _exercise = [];
    private Contraction? _lastCounted;
    private int _seen;

    public AnalysisSettings Settings => settings;

    /// <summary>The contractions of the exercise.</summary>
    public ContractionTally Tally { get; } = new(rate, settings);

    /// <summary>Every contraction that is not minor, in any phase.</summary>
    public int ContractionCount => Tally.Count + _setAside.Count;

    /// <summary>The rests between two repetitions of one phase.</summary>
    public (double Seconds, int Count) Rests { get; private set; }

    /// <summary>Why no repetition can be called good or not; null if they can.</summary>
    public string? GoodReason =>
        plan is { Programme: not null, Prescription: null } ? "Each step of the programme is scored alone."
        : !setup.Prescribed ? "This muscle is only watched, so the targets are not asked of it."
        : plan.Prescription?.MvcPercent is not null && Tally.MvcCount is null ? WhyNoMvc
        : plan.Prescription is null && !HasTarget ? "There is no target. Give a prescription, or calibrate."
        : null;

    /// <summary>Under a prescription with neither an effort nor a hold, every repetition is good.</summary>
    public int? GoodCount => GoodReason is not null ? null : HasTarget ? Tally.GoodCount : Tally.Count;

    private bool HasTarget => Tally.MvcCount is not null || Tally.DurationCount is not null;

    private string WhyNoMvc => setup.Calibration is null || setup.UseEarlierMvc == false
        ? "The target is a share of the MVC, and there is none. Calibrate, or enter one."
        : "The last calibration was measured in a unit that cannot be turned into this channel's. Calibrate again.";

    public bool IsBy(AnalysisSettings otherSettings, TrackPhases otherPhases, bool signalIsBad) =>
        ReferenceEquals(settings, otherSettings) && phases.IsLike(otherPhases) && signalIsBad == poorSignal is not null;

    /// <param name="all">The channel's contractions, since the last release.</param>
    public void CatchUp(IReadOnlyList<Contraction> all)
    {
        for (; _seen < all.Count; _seen++)
        {
            if (WhyAside(all[_seen].Start, all[_seen].End) is null)
            {
                AddToExercise(all[_seen]);
            }
            else
            {
                _setAside.Add(all[_seen]);
            }
        }
    }

    /// <inheritdoc cref="ContractionTally.ReleaseContractions"/>
    public void ReleaseContractions()
    {
        Tally.ReleaseContractions();
        _setAside.ReleaseContractions();
        _exercise.Clear();
        _seen = 0;
    }

    /// <summary>
    /// The name of the phase, or <see cref="PoorSignal"/>, for an effort that is no part of the exercise; otherwise null.
    /// </summary>
    public string? WhyAside(long start, long end) =>
        phases.KindOf(start, end) is var kind and not PhaseKind.Exercise ? JsonName.Of(kind) : WasPoor(start, end) ? PoorSignal : null;

    public ContractionReport Describe(Contraction contraction) => WhyAside(contraction.Start, contraction.End) is { } reason
        ? SetAside(_setAside.Describe(contraction), reason)
        : WithGoodness(Tally.Describe(contraction));

    /// <summary>A repetition of the exercise, with its goodness as the session has it.</summary>
    public ContractionReport WithGoodness(ContractionReport found) =>
        found with { IsGood = GoodReason is null && (HasTarget ? found.IsGood : found.IsCounted) };

    public static ContractionReport SetAside(ContractionReport found, string reason)
    {
        var isCalibration = reason == JsonName.Of(PhaseKind.Calibration);
        return found with { Calibration = isCalibration, SetAside = isCalibration ? null : reason, Minor = false, IsGood = false };
    }

    private bool WasPoor(long start, long end) => poorSignal is not null
        && (poorSignal.LastOrDefault(change => change.Start <= start) is { Quality: not SignalQuality.Good }
            || poorSignal.Any(change => change.Start > start && change.Start < end && change.Quality != SignalQuality.Good));

    private void AddToExercise(Contraction contraction)
    {
        var before = Tally.Count;
        _exercise.Add(contraction);
        Tally.Add(contraction);
        var counts = Tally.Describe(contraction).IsCounted;
        if (Tally.Count == before + (counts ? 1 : 0))
        {
            BookRest(counts ? contraction : null);
            return;
        }

        // The first engine lets a large contraction make earlier ones minor.
        Rests = default;
        _lastCounted = null;
        _exercise.ForEach(earlier => BookRest(Tally.Describe(earlier).IsCounted ? earlier : null));
    }

    private void BookRest(Contraction? counted)
    {
        if (counted is not null
            && _lastCounted is { } last
            && phases.StretchOf(last.Start, last.End) == phases.StretchOf(counted.Start, counted.End))
        {
            Rests = (Rests.Seconds + ((counted.Start - last.End) / rate), Rests.Count + 1);
        }

        _lastCounted = counted ?? _lastCounted;
    }
}
