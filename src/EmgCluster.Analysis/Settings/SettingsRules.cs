using static System.FormattableString;

namespace EmgCluster.Analysis;

/// <summary>The one place where settings are checked. Messages use the JSON names, which the flags follow.</summary>
internal static class SettingsRules
{
    private const int MostChannels = 1024;

    public static void Check(AnalysisSettings settings)
    {
        Choice("detector", settings.Detector);
        Choice("mains", settings.Mains);
        Choice("tracker", settings.Tracker);
        Choice("scoring", settings.Scoring);
        CheckDetector(settings);
        if (settings is { InputIsEnvelope: true, InputIsRaw: true })
        {
            throw new AnalysisException("inputIsEnvelope and inputIsRaw are both set. Keep the one that is true of the samples.");
        }

        Range("highPassHz", settings.HighPassHz, 1, 200);
        Range("lowPassHz", settings.LowPassHz, 50, 5000);
        if (settings.LowPassHz < 1.5 * settings.HighPassHz)
        {
            throw new AnalysisException(
                Invariant($"The band from {settings.HighPassHz} to {settings.LowPassHz} Hz is too narrow. ")
                + "Make lowPassHz at least 1.5 times highPassHz.");
        }

        Positive("trackerFullScale", settings.TrackerFullScale);
        Range("trackerRange", settings.TrackerRange, 2, 1e9);
        Range("targetMvcPercent", settings.TargetMvcPercent, 1, 200);
        Range("targetSeconds", settings.TargetSeconds, 0.01, 3600);

        CheckReferences("", settings.Mvc, settings.Grading);
        CheckChannels(settings.Channels);
        settings.Fatigue.Validate();
    }

    private static void CheckDetector(AnalysisSettings settings)
    {
        var parameters = DetectorParameters.Of(settings.Detector);
        var name = EnumNames.Of(settings.Detector);
        var scope = $" for the {name} detector";
        if (parameters.ThresholdPercent is { } threshold)
        {
            Range("thresholdPercent", settings.ThresholdPercent, threshold.Low, threshold.High, scope);
        }
        else if (settings.ThresholdPercent is not null)
        {
            throw new AnalysisException(
                $"The {name} detector finds its own threshold. Leave out thresholdPercent, or choose mvc, peak or dual.");
        }

        Range("minimumSeconds", settings.MinimumSeconds, parameters.MinimumSeconds.Low, parameters.MinimumSeconds.High, scope);
        Range("gapSeconds", settings.GapSeconds, parameters.GapSeconds.Low, parameters.GapSeconds.High, scope);
        Range("refractorySeconds", settings.RefractorySeconds, 0, 2);
        Range("adaptiveWindowSeconds", settings.AdaptiveWindowSeconds, 0.5, 60);
        Range("adaptiveDeviations", settings.AdaptiveDeviations, 0, 10);

        if (settings.Detector == DetectorKind.Mvc
            && settings.Mvc is null
            && settings.Channels?.Values.Any(channel => channel?.Mvc is not null) != true)
        {
            throw new AnalysisException(
                "The mvc detector needs an MVC for each channel. Give one (--mvc), calibrate, or use the auto detector.");
        }
    }

    private static void CheckChannels(IReadOnlyDictionary<string, ChannelSettings>? channels)
    {
        if (channels?.Count > MostChannels)
        {
            throw new AnalysisException(Invariant($"channels has {channels.Count} entries. Give at most {MostChannels}."));
        }

        foreach (var (name, channel) in channels ?? Enumerable.Empty<KeyValuePair<string, ChannelSettings>>())
        {
            if (channel is null)
            {
                throw new AnalysisException($"channels.{name} is empty. Give it an mvc or a grading, or leave it out.");
            }

            CheckReferences($"channels.{name}.", channel.Mvc, channel.Grading);
        }
    }

    private static void CheckReferences(string prefix, MvcReference? mvc, GradingCalibration? grading)
    {
        if (mvc is not null)
        {
            Positive(prefix + "mvc", mvc.Value);
            Positive(prefix + "mvc.sustained", mvc.Sustained);
            Choice(prefix + "mvc.source", mvc.Source);
        }

        if (grading is not null)
        {
            Positive(prefix + "grading.peakThreshold", grading.PeakThreshold);
            Positive(prefix + "grading.mediumPeaksPerSecond", grading.MediumPeaksPerSecond);
            Positive(prefix + "grading.strongPeaksPerSecond", grading.StrongPeaksPerSecond);
            if (grading.StrongPeaksPerSecond <= grading.MediumPeaksPerSecond)
            {
                throw new AnalysisException(
                    $"{prefix}grading.strongPeaksPerSecond must be more than mediumPeaksPerSecond. Calibrate again.");
            }
        }
    }

    public static void Range(string setting, double? value, double low, double high, string scope = "")
    {
        if (value is { } given && !(given >= low && given <= high))
        {
            throw new AnalysisException(Invariant($"{setting} is {given}. It must be from {low} to {high}{scope}."));
        }
    }

    private static void Positive(string setting, double? value)
    {
        if (value is { } given && !(given > 0 && double.IsFinite(given)))
        {
            throw new AnalysisException(Invariant($"{setting} is {given}. It must be a number above 0."));
        }
    }

    public static void Choice<T>(string setting, T value)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
        {
            EnumNames.Parse<T>(setting, value.ToString());
        }
    }
}
