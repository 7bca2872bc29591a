using EmgCluster.Analysis.Fatigue;
using static System.FormattableString;

namespace EmgCluster.Sessions.Scoring.Release1;

/// <summary>One channel's totals over all its tracks, by the rules of release 0.1.0.</summary>
internal sealed class ChannelTotals
{
    private readonly QualityTally _quality = new();
    private readonly RepetitionTally _repetitions;
    private readonly AnalysisSettings _settings;
    private readonly ChannelSetup _setup;
    private Repetition? _latest;

    public ChannelTotals(ChannelSeries key, SessionPlan plan)
    {
        Key = key;
        (_settings, _setup, InUse) = Read(plan);
        Tally = new(key.Rate, _settings);
        _repetitions = new(key.Rate, _settings);
    }

    public ChannelSeries Key { get; }

    /// <summary>Every contraction, as the report counts them.</summary>
    public ContractionTally Tally { get; }

    public bool InUse { get; }

    public SignalQuality Quality => _quality.Current;

    public void Add(Bout bout, Finding finding, bool isCalibration)
    {
        switch (finding)
        {
            case Contraction contraction:
                Tally.Add(contraction);
                if (!isCalibration)
                {
                    _repetitions.Add(bout, contraction);
                }

                break;
            case QualityChange change:
                _quality.Add(bout.Track, change);
                break;
            case Repetition repetition when !isCalibration:
                _latest = repetition;
                break;
        }
    }

    public void StartTrack(int track) => _quality.StartTrack(track);

    /// <param name="isLatest">
    /// False once the device has sent this channel at another rate or in another unit, which has totals of its own.
    /// </param>
    public ChannelStatus Status(SessionRecord session, IReadOnlyList<Track> tracks, bool isLatest)
    {
        var (samples, verdict) = _quality.Judge(tracks);
        var mvc = _settings.Mvc;
        var prescription = session.Plan.Prescription;
        var unscored = verdict.IsBad
            ? Invariant($"The signal was poor for {100 * (1 - verdict.GoodShare):0}% of the time. {verdict.Advice}")
            : null;
        var status = new ChannelStatus
        {
            Device = Key.Id.Device,
            Name = Key.Id.Channel,
            Unit = Key.Unit,
            Rate = Key.Rate,
            Seconds = samples / Key.Rate,
            ContractionCount = Tally.Count,
            Quality = JsonName.Of(Quality),
            Advice = QualityRules.Advice(Quality),
            Muscle = _setup.Muscle,
            Side = _setup.Side,
            Prescribed = isLatest && InUse && _setup.Prescribed,
            Mvc = mvc?.Value,
            MvcSource = mvc is null ? null : JsonName.Of(mvc.Source),
            CalibratedAt = _setup.References?.Mvc?.Source == MvcSource.Measured ? _setup.Calibration?.MeasuredAt : null,
            TargetAmplitude = Tally.MvcCount is null ? null : mvc?.Value * _settings.TargetMvcPercent / 100,
            HoldSeconds = _settings.TargetSeconds,
            InUse = InUse,
            PoorSignalSeconds = (1 - verdict.GoodShare) * samples / Key.Rate,
            Unscored = unscored,
            GoodReason = unscored,
            WorkRestReason = unscored,
            Fatigue = unscored is null ? Fatigue() : new FatigueStatus { Trend = JsonName.Of(FatigueTrend.Unknown), Reason = unscored },
        };
        status = unscored is null ? Scored(status, prescription) : status;
        return prescription is not null && status.Prescribed
            ? status with { Progress = ProgressRules.OfChannel(prescription, status, session.ClosedAt is not null) }
            : status;
    }

    private (AnalysisSettings, ChannelSetup, bool InUse) Read(SessionPlan plan)
    {
        var setup = plan.SetupOf(Key.Id.Device, Key.Id.Channel);
        return (plan.SettingsFor(Key.Id.Device).ForChannel(Key.Id.Channel) with { Engine = AnalysisEngine.First }, setup, plan.Uses(setup));
    }

    private ChannelStatus Scored(ChannelStatus status, Prescription? prescription)
    {
        var counts = _repetitions.Counts;
        var ratio = _repetitions.WorkRestRatio;
        var hasTarget = counts.MvcCount is not null || counts.DurationCount is not null;
        var goodReason = prescription?.MvcPercent is not null && counts.MvcCount is null ? WhyNoMvc()
            : prescription is null && !hasTarget ? "There is no target. Give a prescription, or calibrate."
            : null;
        return status with
        {
            Repetitions = counts.Count,
            GoodRepetitions = goodReason is not null ? null : hasTarget ? counts.GoodCount : counts.Count,
            GoodReason = goodReason,
            SecondsUnderTension = counts.SecondsUnderTension,
            WorkRestRatio = ratio,
            WorkRestReason = ratio is null ? "It needs two repetitions with a rest between." : null,
            MeanPeakAmplitude = counts.MeanPeakAmplitude,
            MeanMvcPercent = counts.MeanMvcPercent,
        };
    }

    private string WhyNoMvc() => _setup.Calibration is null
        ? "The target is a share of the MVC, and there is none. Calibrate, or enter one."
        : "The last calibration was measured in a unit that cannot be turned into this channel's. Calibrate again.";

    private FatigueStatus Fatigue()
    {
        var trend = _latest?.Trend?.Direction ?? FatigueTrend.Unknown;
        return new FatigueStatus
        {
            Trend = JsonName.Of(trend),
            ChangePercent = _latest?.Trend?.ChangePercent,
            MedianFrequencyHz = _latest?.MedianFrequencyHz,
            Reason =
                trend != FatigueTrend.Unknown
                    ? null
                    : FatigueLimits.Obstacle(Key.Rate, _settings) ?? _latest?.Trend?.Reason ?? "No repetition or hold was found.",
        };
    }
}
