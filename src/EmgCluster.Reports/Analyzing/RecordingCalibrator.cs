using EmgCluster.Analysis;
using EmgCluster.Recordings;

namespace EmgCluster.Reports;

/// <summary>Takes channels' references from recordings, and matches channels between recordings by name.</summary>
internal static class RecordingCalibrator
{
    /// <summary>Two rates within this fraction of each other give the same references.</summary>
    private const double RateTolerance = 0.01;

    /// <summary>Calibrates each chosen channel of a recording of maximal efforts.</summary>
    public static IReadOnlyList<(ChannelInfo Channel, MvcCalibration Calibration)> FromMaximalEfforts(
        Recording source,
        AnalysisSettings settings,
        IReadOnlyList<string>? channels)
    {
        using var selected = ChannelSelection.Select(source, channels);
        settings = settings with { Mvc = null, Grading = null, Channels = null };
        MvcCalibration Calibrate(ChannelInfo channel, int index) =>
            Calibrator.FromMaximalEfforts(selected.ReadChannel(index), channel.Rate, RecordingAnalyzer.SettingsFor(channel, settings));
        return [.. selected.Channels.Select((channel, i) => (channel, RecordingAnalyzer.Naming(channel, () => Calibrate(channel, i))))];
    }

    /// <summary>
    /// The settings with each chosen channel's grades calibrated from one recording of a weak, a medium and a strong effort, or from three.
    /// </summary>
    public static AnalysisSettings WithSampleEfforts(
        IReadOnlyList<Recording> sources,
        AnalysisSettings settings,
        IReadOnlyList<string>? channels)
    {
        using var first = ChannelSelection.Select(sources[0], channels);
        var result = settings;
        foreach (var channel in first.Channels)
        {
            var efforts = sources.Select(source => ReadLike(source, channel)).ToList();
            var own = RecordingAnalyzer.SettingsFor(channel, settings);
            var grading = RecordingAnalyzer.Naming(channel, () => Calibrator.FromSampleEfforts(efforts, channel.Rate, own));
            result = result.WithChannel(channel.Name, new ChannelSettings(own.Mvc, grading with { Unit = channel.Unit }));
        }

        return result;
    }

    /// <summary>The settings with the peak of a channel's strongest contraction as the estimated MVC of each that has no MVC.</summary>
    public static AnalysisSettings WithEstimatedMvc(
        Recording source,
        AnalysisSettings settings,
        IReadOnlyList<string>? channels,
        CancellationToken cancellation)
    {
        var survey = settings with { Detector = DetectorKind.Auto, ThresholdPercent = null, MinimumSeconds = null, GapSeconds = null };
        var report = RecordingAnalyzer.Analyze(source, survey, channels, cancellation: cancellation);
        foreach (var channel in report.Channels.Where(channel => channel.Mvc is null))
        {
            var highest = channel.Contractions.Where(found => !found.Minor).Max(found => (double?)found.PeakAmplitude);
            if (highest > 0)
            {
                var mvc = new MvcReference(highest.Value, MvcSource.Estimated);
                settings = settings.WithChannel(channel.Name, new ChannelSettings(mvc, settings.ForChannel(channel.Name).Grading));
            }
        }

        return settings;
    }

    /// <exception cref="RecordingException">References from one channel would mean nothing for the other.</exception>
    public static void RequireAlike(Recording source, ChannelInfo channel, ChannelInfo other)
    {
        static string Describe(ChannelInfo each) => FormattableString.Invariant($"at {each.Rate:0.##} Hz in {each.Unit ?? "no unit"}");
        var unitsDiffer = channel.Unit is not null && other.Unit is not null && channel.Unit != other.Unit;
        if (unitsDiffer || Math.Abs((channel.Rate / other.Rate) - 1) > RateTolerance)
        {
            throw new RecordingException(
                $"{source.Name} has \"{channel.Name}\" {Describe(channel)}, and the other recording {Describe(other)}. "
                + "Record and export both alike.");
        }
    }

    private static float[] ReadLike(Recording source, ChannelInfo channel)
    {
        using var selected = ChannelSelection.Select(source, [channel.Name]);
        RequireAlike(source, selected.Channels[0], channel);
        return selected.ReadChannel(0);
    }
}
