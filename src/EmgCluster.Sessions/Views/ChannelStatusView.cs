using EmgCluster.Analysis.Fatigue;
using EmgCluster.Sessions.Scoring;
using static System.FormattableString;

namespace EmgCluster.Sessions.Views;

/// <summary>One channel's status: the sum of its tracks, each judged as the report judges it.</summary>
internal static class ChannelStatusView
{
    /// <param name="scores">The channel's tracks.</param>
    /// <param name="isLatest">
    /// False once the device has sent this channel at another rate or in another unit, which has totals of its own.
    /// </param>
    public static ChannelStatus Of(Session session, List<ChannelScore> scores, bool isLatest)
    {
        var plan = session.Record.Plan;
        var latest = session.Scores.Latest(scores);
        var tracks = scores.ConvertAll(session.Scores.Judged);
        var judged = tracks[scores.IndexOf(latest)];
        var settings = judged.Settings;
        var setup = plan.SetupOf(latest.Id);
        var measured = setup.References?.Mvc?.Source == MvcSource.Measured ? setup.Calibration : null;
        var signal = SignalOf(session, scores);
        var unscored = tracks.Sum(track => track.Tally.Count) == 0 ? signal.WhyPoor : null;
        var status = new ChannelStatus
        {
            Device = setup.Device,
            Name = setup.Channel,
            Unit = latest.Series.Unit,
            Rate = latest.Series.Rate,
            Seconds = signal.Seconds,
            PoorSignalSeconds = signal.PoorSeconds,
            ContractionCount = tracks.Sum(track => track.ContractionCount),
            Quality = JsonName.Of(latest.Quality),
            Advice = QualityRules.Advice(latest.Quality),
            Muscle = setup.Muscle,
            Side = setup.Side,
            InUse = plan.Uses(setup),
            Prescribed = isLatest && plan.Uses(setup) && setup.Prescribed,
            Mvc = settings.Mvc?.Value,
            MvcSource = settings.Mvc is { } mvc ? JsonName.Of(mvc.Source) : null,
            CalibratedAt = measured?.MeasuredAt,
            CalibratedOn = measured?.Device,
            MvcDoubt = MvcDoubt(setup),
            TargetAmplitude = judged.Tally.MvcCount is null ? null : settings.Mvc?.Value * settings.TargetMvcPercent / 100,
            TargetLevel = settings.TargetLevel,
            Doubt = DoubtOf(judged, session.Scores.TrackOf(latest).Length),
            HoldSeconds = settings.TargetSeconds,
            Unscored = unscored,
            GoodReason = unscored,
            WorkRestReason = unscored,
            Fatigue = unscored is null
                ? Fatigue(session, scores, settings)
                : new FatigueStatus { Trend = JsonName.Of(FatigueTrend.Unknown), Reason = unscored },
        };
        status = unscored is null ? WithTotals(status, tracks, judged) : status;
        if (plan.Prescription is not { } prescription || !status.Prescribed)
        {
            return status;
        }

        var progress = ProgressRules.OfChannel(prescription, status, session.Record.ClosedAt is not null);
        return status with { Progress = signal.WhyPoor is { } reason ? ProgressRules.WithPoorSignal(progress, reason) : progress };
    }

    /// <summary>Another device has other electrodes and another gain, so an MVC may not carry over to it.</summary>
    public static string? MvcDoubt(ChannelSetup setup) =>
        setup is { References.Mvc.Source: MvcSource.Measured, Calibration: { } measured, UseEarlierMvc: null }
        && measured.Device != setup.Device
            ? Invariant($"This MVC was measured on {measured.MeasuredAt.UtcDateTime:yyyy-MM-dd} with another device, {measured.Device}. ")
                + Invariant($"Confirm that it holds for {setup.Device}, or calibrate again.")
            : null;

    private static DoubtStatus? DoubtOf(JudgedChannel latest, long sampleCount) => latest.Tally.DoubtAfter(sampleCount) is { } doubt
        ? new DoubtStatus { Kind = JsonName.Of(doubt.Kind), Reason = doubt.Reason, Advice = doubt.Advice }
        : null;

    private static (double Seconds, double PoorSeconds, string? WhyPoor) SignalOf(Session session, List<ChannelScore> scores)
    {
        var tracks = scores.ConvertAll(score =>
            (session.Scores.TrackOf(score).Length, Verdict: score.QualityOver(session.Scores.TrackOf(score).Length)));
        var samples = tracks.Sum(track => track.Length);
        var poor = tracks.Sum(track => Math.Round(track.Length * (1 - track.Verdict.GoodShare)));
        var advice = tracks.MaxBy(track => track.Verdict.IsBad ? track.Length : -1).Verdict.Advice;
        var why = poor > QualityRules.BadShare * samples
            ? Invariant($"The signal was poor for {100 * poor / samples:0}% of the time. {advice}")
            : null;
        return (samples / scores[0].Series.Rate, poor / scores[0].Series.Rate, why);
    }

    private static ChannelStatus WithTotals(ChannelStatus status, List<JudgedChannel> tracks, JudgedChannel latest)
    {
        var count = tracks.Sum(track => track.Tally.Count);
        var work = tracks.Sum(track => track.Tally.SecondsUnderTension);
        var restSeconds = tracks.Sum(track => track.Rests.Seconds);
        double? ratio = restSeconds > 0 ? work / count / (restSeconds / tracks.Sum(track => track.Rests.Count)) : null;
        var meanPeak = count > 0 ? tracks.Sum(track => track.Tally.MeanPeakAmplitude * track.Tally.Count) / count : null;
        return status with
        {
            Repetitions = count,
            GoodRepetitions = latest.GoodReason is null ? tracks.Sum(track => track.GoodCount) : null,
            GoodReason = latest.GoodReason,
            SecondsUnderTension = work,
            WorkRestRatio = ratio,
            WorkRestReason = ratio is null ? "It needs two repetitions with a rest between." : null,
            MeanPeakAmplitude = meanPeak,
            MeanMvcPercent = 100 * meanPeak / status.Mvc,
        };
    }

    private static FatigueStatus Fatigue(Session session, List<ChannelScore> scores, AnalysisSettings settings)
    {
        // The count may have been started again since a repetition was found.
        bool HasExercised(ChannelScore score) =>
            score.Fatigue.LatestInExercise is { } found
            && session.Scores.PhasesOf(session.Scores.TrackOf(score)).KindOf(found.Start, found.End) == PhaseKind.Exercise;

        var latest = scores.Exists(HasExercised) ? session.Scores.Latest(scores.Where(HasExercised)).Fatigue.LatestInExercise : null;
        var trend = latest?.Trend?.Direction ?? FatigueTrend.Unknown;
        return new FatigueStatus
        {
            Trend = JsonName.Of(trend),
            ChangePercent = latest?.Trend?.ChangePercent,
            MedianFrequencyHz = latest?.MedianFrequencyHz,
            Reason =
                trend != FatigueTrend.Unknown
                    ? null
                    : FatigueLimits.Obstacle(scores[0].Series.Rate, settings)
                        ?? latest?.Trend?.Reason
                        ?? "No repetition or hold was found.",
        };
    }
}
