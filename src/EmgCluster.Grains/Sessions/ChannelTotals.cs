using EmgCluster.Analysis;
using EmgCluster.Analysis.Fatigue;
using EmgCluster.Contracts;
using EmgCluster.Grains.Scoring;
using EmgCluster.Storage.Sessions;
using static System.FormattableString;

namespace EmgCluster.Grains.Sessions;

/// <summary>Which channel totals belong to. A device's next stream carries on the totals of its last if the layout is the same.</summary>
internal readonly record struct ChannelKey(string Device, string Name, double Rate, string? Unit)
{
    public static ChannelKey Of(Track track, int channel) => new(track.Device, track.Format.Channels[channel], track.Format.Rate, track.Format.Units[channel]);
}

/// <summary>The running totals of one channel within a session. Adding a finding, and reading the status, cost the same however old the session is.</summary>
internal sealed class ChannelTotals
{
    private readonly QualityTally _quality = new();
    private readonly RepetitionTally _repetitions;
    private AnalysisSettings _settings;
    private ChannelSetup _setup;
    private Repetition? _latest;
    private (int Track, int Set) _set, _alertedSet;

    public ChannelTotals(ChannelKey key, SessionPlan plan)
    {
        Key = key;
        (_settings, _setup, InUse) = Read(plan);
        (Tally, _repetitions) = (new(key.Rate, _settings), new(key.Rate, _settings));
    }

    public ChannelKey Key { get; }

    /// <summary>Every contraction, as the report counts them.</summary>
    public ContractionTally Tally { get; }

    public bool InUse { get; private set; }

    public SignalQuality Quality => _quality.Current;

    /// <summary>The latest repetition belongs to the set that last showed fatigue.</summary>
    public bool InAlertedSet => _set == _alertedSet;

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
                (_latest, _set) = (repetition, (bout.Track, repetition.Set));
                break;
            case FatigueAlert alert:
                _alertedSet = (bout.Track, alert.Set);
                break;
        }
    }

    public void StartTrack(int track) => _quality.StartTrack(track);

    public void Reconfigure(SessionPlan plan)
    {
        (_settings, _setup, InUse) = Read(plan);
        Tally.Reconfigure(_settings);
        _repetitions.Reconfigure(_settings);
    }

    /// <param name="isLatest">False once the device has sent this channel at another rate or in another unit, which has totals of its own.</param>
    public ChannelStatus Status(SessionRecord session, IReadOnlyList<Track> tracks, bool isLatest)
    {
        var ((samples, verdict), mvc, prescription) = (_quality.Judge(tracks), _settings.Mvc, session.Plan.Prescription);
        var unscored = verdict.IsBad ? Invariant($"The signal was poor for {100 * (1 - verdict.GoodShare):0}% of the time. {verdict.Advice}") : null;
        var status = new ChannelStatus
        {
            Device = Key.Device,
            Name = Key.Name,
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
            Unscored = unscored,
            GoodReason = unscored,
            WorkRestReason = unscored,
            Fatigue = unscored is null ? Fatigue() : new FatigueStatus { Trend = JsonName.Of(FatigueTrend.Unknown), Reason = unscored },
        };
        status = unscored is null ? Scored(status, prescription) : status;
        return prescription is not null && status.Prescribed ? status with { Progress = ProgressRules.OfChannel(prescription, status, session.ClosedAt is not null) } : status;
    }

    private (AnalysisSettings, ChannelSetup, bool InUse) Read(SessionPlan plan)
    {
        var setup = plan.SetupOf(Key.Device, Key.Name);
        return (plan.SettingsFor(Key.Device).ForChannel(Key.Name), setup, plan.Uses(setup));
    }

    private ChannelStatus Scored(ChannelStatus status, Prescription? prescription)
    {
        var (counts, ratio) = (_repetitions.Counts, _repetitions.WorkRestRatio);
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
            Reason = trend != FatigueTrend.Unknown ? null : FatigueLimits.Obstacle(Key.Rate, _settings) ?? _latest?.Trend?.Reason ?? "No repetition or hold was found.",
        };
    }
}
