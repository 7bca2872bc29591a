using EmgCluster.Analysis.Calibration;
using EmgCluster.Analysis.Grading;

namespace EmgCluster.Analysis;

/// <summary>
/// Turns recorded efforts into one channel's references. Samples are raw, with NaN for a lost one. Of the settings only the filters
/// are used, and <see cref="DetectorKind.Hold"/>, which says that the samples are one effort with no rest round it.
/// </summary>
public static class Calibrator
{
    /// <summary>Anything under this share of the strongest effort is getting into position, and no attempt at a maximum.</summary>
    private const double LeastEffortShare = 0.5;

    /// <summary>Sample efforts must differ by this share of the strong one's peak rate, or the grade would flicker between them.</summary>
    private const double LeastSeparation = 0.15;

    /// <summary>The thresholds that are tried divide the medium effort's peaks into this many equal parts.</summary>
    private const int ThresholdSteps = 20;

    /// <summary>Calibrates from rest followed by maximal efforts, best three of about three seconds each.</summary>
    /// <exception cref="AnalysisException">
    /// The rate or the settings cannot be used. Poor efforts are no error, but <see cref="MvcCalibration.ReasonsToRepeat"/>.
    /// </exception>
    public static MvcCalibration FromMaximalEfforts(ReadOnlySpan<float> samples, double rateHz, AnalysisSettings settings)
    {
        var recording = EffortRecording.Of(samples, rateHz, settings);
        var highest = recording.Efforts.Select(effort => effort.PeakAmplitude).DefaultIfEmpty().Max();
        var efforts = recording.Efforts.Where(effort => effort.PeakAmplitude >= LeastEffortShare * highest).ToList();
        var best = efforts.OrderByDescending(effort => effort.PeakAmplitude).Take(CalibrationChecks.WantedEfforts).ToList();
        double? spread = best.Count > 1 ? 100 * (1 - (best[^1].PeakAmplitude / highest)) : null;
        return new MvcCalibration
        {
            Mvc = best.Count > 0 ? new MvcReference(highest, MvcSource.Measured) { Sustained = efforts.Max(recording.SustainedRms) } : null,
            Grading = settings.InputIsEnvelope ? null : FromMaximum(recording.Mobds(best)),
            Efforts = efforts.ConvertAll(effort => new CalibrationEffort(effort.Start / rateHz, effort.End / rateHz, effort.PeakAmplitude)),
            SpreadPercent = spread,
            ReasonsToRepeat = [.. CalibrationChecks.For(recording, efforts, spread)],
        };
    }

    /// <summary>
    /// Calibrates the grades from a weak, a medium and a strong effort, in that order, for someone who cannot or should not push to their
    /// maximum. Give one recording of all three with rest between, or a recording of each.
    /// </summary>
    /// <exception cref="AnalysisException">The efforts are missing, or too alike to tell apart.</exception>
    public static GradingCalibration FromSampleEfforts(IReadOnlyList<float[]> recordings, double rateHz, AnalysisSettings settings)
    {
        if (settings.InputIsEnvelope || recordings.Count is not (1 or 3))
        {
            throw new AnalysisException(
                "Grades are calibrated from raw EMG of a weak, a medium and a strong effort. "
                + "Give one recording of all three, or a recording of each.");
        }

        var efforts = recordings
            .Select(samples => EffortRecording.Of(samples, rateHz, settings))
            .SelectMany(recording => Longest(recording, 3 / recordings.Count))
            .ToList();
        return efforts is [var weak, var medium, var strong]
            ? Separate(weak, medium, strong)
            : throw new AnalysisException(
                $"Only {efforts.Count} of the 3 efforts stand out from rest. "
                + "Hold a weak, a medium and a strong effort for three seconds each, with rest before and between.");
    }

    private static IEnumerable<MobdSample> Longest(EffortRecording recording, int count) =>
        recording.Efforts
            .OrderByDescending(effort => effort.End - effort.Start)
            .Take(count)
            .OrderBy(effort => effort.Start)
            .Select(effort => recording.Mobds([effort]));

    /// <summary>
    /// The threshold is the median MOBD peak that the same effort would have at half the amplitude.
    /// MOBD is a product of three differences, so that is an eighth of the median.
    /// </summary>
    private static GradingCalibration? FromMaximum(MobdSample maximal)
    {
        var threshold = maximal.Quantile(0.5) / 8;
        var rate = maximal.PeaksPerSecond(0);
        return threshold > 0 ? new GradingCalibration(threshold, GradeBounds.MediumShare * rate, GradeBounds.StrongShare * rate) : null;
    }

    /// <summary>Takes the threshold that sets the three rates furthest apart, and bounds halfway between them.</summary>
    private static GradingCalibration Separate(MobdSample weak, MobdSample medium, MobdSample strong)
    {
        var best = Enumerable.Range(1, ThresholdSteps - 1)
            .Select(step => medium.Quantile((double)step / ThresholdSteps))
            .Select(threshold => (
                Threshold: threshold,
                Weak: weak.PeaksPerSecond(threshold),
                Medium: medium.PeaksPerSecond(threshold),
                Strong: strong.PeaksPerSecond(threshold)))
            .MaxBy(rates => Math.Min(rates.Medium - rates.Weak, rates.Strong - rates.Medium));
        return best.Threshold > 0 && Math.Min(best.Medium - best.Weak, best.Strong - best.Medium) > LeastSeparation * best.Strong
            ? new GradingCalibration(best.Threshold, (best.Weak + best.Medium) / 2, (best.Medium + best.Strong) / 2)
            : throw new AnalysisException(
                "The three efforts are too alike to grade by, or not in the order weak, medium, strong. "
                + "Record them again, further apart in strength.");
    }
}
