using System.CommandLine;
using EmgCluster.Analysis;
using EmgCluster.Cli.Shell;

namespace EmgCluster.Cli.Analyze;

/// <summary>
/// The flags that set <see cref="AnalysisSettings"/>. Each is named after its JSON field, and overrides the settings file.
/// </summary>
internal sealed class SettingsOptions
{
    private const long LargestFileBytes = 256 << 20;

    private readonly Option<string> _file = new("--settings")
    {
        HelpName = "FILE",
        Description = "A JSON file of settings, or an earlier report, whose settings are then used.",
    };

    private readonly Flag[] _flags =
    [
        Choice<DetectorKind>("--detector", "auto (the default), mvc, adaptive, adaptive-causal, peak, dual or hold.", (s, x) =>
            s with { Detector = x }),
        Number("--threshold-percent", "Of the MVC for mvc, of the peak for peak and dual.", (s, x) => s with { ThresholdPercent = x }),
        Number("--minimum-seconds", "The shortest contraction.", (s, x) => s with { MinimumSeconds = x }),
        Number("--gap-seconds", "Activity less than this apart is merged into one contraction.", (s, x) => s with { GapSeconds = x }),
        Number("--refractory-seconds", "For peak and dual: the pause after a contraction in which no other starts.", (s, x) =>
            s with { RefractorySeconds = x }),
        Number("--adaptive-window-seconds", "The span of the adaptive detectors' moving mean.", (s, x) =>
            s with { AdaptiveWindowSeconds = x }),
        Number("--adaptive-deviations", "How many standard deviations above that mean the threshold lies.", (s, x) =>
            s with { AdaptiveDeviations = x }),
        Number("--high-pass-hz", "The lower edge of the band-pass (20).", (s, x) => s with { HighPassHz = x }),
        Number("--low-pass-hz", "The upper edge of the band-pass (450).", (s, x) => s with { LowPassHz = x }),
        Choice<MainsMode>("--mains", "The hum to remove: auto (the default), 50, 60 or off.", (s, x) => s with { Mains = x }),
        Switch("--no-mask-artifacts", "Let dropouts into the filters, as the published methods do.", s => s with { MaskArtifacts = false }),
        Switch("--input-is-envelope", "The samples are already an envelope, and skip the filters.", s =>
            s with { InputIsEnvelope = true, InputIsRaw = false }),
        Switch("--input-is-raw", "The samples are raw EMG, although they look like an envelope.", s =>
            s with { InputIsRaw = true, InputIsEnvelope = false }),
        Choice<TrackerKind>("--tracker", "The level tracker: mixture (the default) or published.", (s, x) => s with { Tracker = x }),
        Number("--tracker-full-scale", "For the published tracker: the amplitude that maps to 1.", (s, x) =>
            s with { TrackerFullScale = x }),
        Number("--tracker-range", "For the published tracker: M, the largest variance over the smallest.", (s, x) =>
            s with { TrackerRange = x }),
        Number("--target-mvc-percent", "The share of the MVC that a good contraction reaches (75).", (s, x) =>
            s with { TargetMvcPercent = x }),
        Number("--target-seconds", "How long a good contraction lasts or, with an MVC, stays on target.", (s, x) =>
            s with { TargetSeconds = x }),
        Choice<ScoringRule>("--scoring", "With both targets: time-on-target (the default), or peak for the published rule.", (s, x) =>
            s with { Scoring = x }),
        Choice<FatigueBasis>("--fatigue-alert", "What a fatigue alert rests on: trend (the default), classifier or off.", (s, x) =>
            s with { Fatigue = s.Fatigue with { Alert = x } }),
        Number("--fatigue-fall-percent", "The smallest fall of median frequency that counts (10).", (s, x) =>
            s with { Fatigue = s.Fatigue with { FallPercent = x } }),
        Number("--fatigue-set-rest-seconds", "A rest this long starts a new set (15).", (s, x) =>
            s with { Fatigue = s.Fatigue with { SetRestSeconds = x } }),
        FileFlag("--fatigue-model", "A classifier from emg fatigue train, in place of the bundled one.", (s, x) =>
            s with { Fatigue = s.Fatigue with { Model = ModelFile.Read(x) } }),
    ];

    private readonly Option<string[]> _mvc = new("--mvc")
    {
        HelpName = "VALUE",
        Description =
            "The MVC in the channel's unit, NAME=VALUE for one channel, or estimate for each channel's strongest contraction. Repeats.",
    };

    public void AddTo(Command command)
    {
        command.Add(_file);
        command.Add(_mvc);
        Array.ForEach(_flags, flag => command.Add(flag.Option));
    }

    /// <summary>The defaults, then the file, then the flags. The analysis checks the result.</summary>
    public AnalysisSettings Read(ParseResult parsed)
    {
        var settings = parsed.GetValue(_file) is { } path ? ReadFile(path) : AnalysisSettings.Default;
        return WithMvcFlags(parsed, _flags.Aggregate(settings, (current, flag) => flag.Apply(parsed, current)));
    }

    /// <summary>Lays <c>--mvc</c> over some settings: first a value for all channels, then those for single ones.</summary>
    public AnalysisSettings WithMvcFlags(ParseResult parsed, AnalysisSettings settings)
    {
        var values = (parsed.GetValue(_mvc) ?? []).Where(text => !IsEstimate(text));
        return values.OrderBy(text => text.Contains('=', StringComparison.Ordinal)).Aggregate(settings, WithMvc);
    }

    /// <summary>Whether <c>--mvc estimate</c> was given, which takes a recording to turn into settings.</summary>
    public bool EstimatesMvc(ParseResult parsed) => parsed.GetValue(_mvc)?.Any(IsEstimate) == true;

    public static AnalysisSettings ReadFile(string path)
    {
        try
        {
            return new FileInfo(path).Length <= LargestFileBytes
                ? AnalysisJson.ReadSettings(File.ReadAllText(path))
                : throw new AnalysisException("It is too large to be settings. Give a JSON file of settings, or a report.");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException(
                $"The settings file '{path}' is missing or cannot be read. Give --settings the path of a JSON file.",
                exception);
        }
        catch (AnalysisException exception)
        {
            throw new UsageException($"{Path.GetFileName(path)}: {exception.Message}", exception);
        }
    }

    private static AnalysisSettings WithMvc(AnalysisSettings settings, string text)
    {
        var equals = text.LastIndexOf('=');
        var mvc = new MvcReference(NumberOption.Parse("--mvc", text[(equals + 1)..]));
        if (equals < 0)
        {
            return settings with
            {
                Mvc = mvc,
                Channels = settings.Channels?.ToDictionary(entry => entry.Key, entry => entry.Value with { Mvc = null }),
            };
        }

        var name = text[..equals].Trim();
        var (key, own) = settings.Channels?.FirstOrDefault(entry => entry.Key.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? default;
        return settings.WithChannel(key ?? name, new ChannelSettings(mvc, own?.Grading));
    }

    private static bool IsEstimate(string text) => text.Equals("estimate", StringComparison.OrdinalIgnoreCase);

    private static Flag Number(string name, string description, Func<AnalysisSettings, double, AnalysisSettings> set)
    {
        var option = NumberOption.Create(name, "N", description);
        return new Flag(option, (parsed, settings) => parsed.GetValue(option) is { } value ? set(settings, value) : settings);
    }

    private static Flag Choice<T>(string name, string description, Func<AnalysisSettings, T, AnalysisSettings> set)
        where T : struct, Enum
    {
        var option = new Option<string>(name) { HelpName = "NAME", Description = description };
        return new Flag(option, (parsed, settings) =>
            parsed.GetValue(option) is { } text ? set(settings, EnumNames.Parse<T>(name, text)) : settings);
    }

    private static Flag FileFlag(string name, string description, Func<AnalysisSettings, string, AnalysisSettings> set)
    {
        var option = new Option<string>(name) { HelpName = "FILE", Description = description };
        return new Flag(option, (parsed, settings) => parsed.GetValue(option) is { } path ? set(settings, path) : settings);
    }

    private static Flag Switch(string name, string description, Func<AnalysisSettings, AnalysisSettings> set)
    {
        var option = new Option<bool>(name) { Description = description };
        return new Flag(option, (parsed, settings) => parsed.GetValue(option) ? set(settings) : settings);
    }

    private sealed record Flag(Option Option, Func<ParseResult, AnalysisSettings, AnalysisSettings> Apply);
}
