using System.Text.Json.Serialization;

namespace EmgCluster.Analysis;

/// <summary>
/// Everything that decides a result, whether it came from flags, a JSON file or the API. <see cref="Validate"/> checks it.
/// </summary>
public sealed record AnalysisSettings
{
    public AnalysisSettings()
        : this(DetectorKind.Auto)
    {
    }

    // The defaults stand here and not on the properties, where generated JSON code would overwrite them with zero when a field is left out.
    [JsonConstructor]
    internal AnalysisSettings(
        DetectorKind detector = DetectorKind.Auto,
        double refractorySeconds = 0.05,
        double adaptiveWindowSeconds = 5.05,
        double adaptiveDeviations = 2,
        double highPassHz = 20,
        double lowPassHz = 450,
        bool maskArtifacts = true,
        double trackerRange = 256,
        double? targetMvcPercent = 75,
        FatigueSettings? fatigue = null)
    {
        Detector = detector;
        RefractorySeconds = refractorySeconds;
        AdaptiveWindowSeconds = adaptiveWindowSeconds;
        AdaptiveDeviations = adaptiveDeviations;
        HighPassHz = highPassHz;
        LowPassHz = lowPassHz;
        MaskArtifacts = maskArtifacts;
        TrackerRange = trackerRange;
        TargetMvcPercent = targetMvcPercent;
        Fatigue = fatigue ?? FatigueSettings.Default;
    }

    public static AnalysisSettings Default { get; } = new();

    public DetectorKind Detector { get; init; }

    /// <summary>
    /// The threshold of <c>mvc</c> as a share of the MVC, or of <c>peak</c> and <c>dual</c> as a share of the peak.
    /// Null is the detector's default.
    /// </summary>
    public double? ThresholdPercent { get; init; }

    /// <summary>The shortest contraction. Null is the detector's default.</summary>
    public double? MinimumSeconds { get; init; }

    /// <summary>A dip shorter than this does not end a contraction. Null is the detector's default.</summary>
    public double? GapSeconds { get; init; }

    /// <summary>For <c>peak</c> and <c>dual</c>: how long after a contraction no other may start.</summary>
    public double RefractorySeconds { get; init; }

    /// <summary>The span of the adaptive detectors' moving mean: the published 5,000 samples at 990 Hz.</summary>
    public double AdaptiveWindowSeconds { get; init; }

    /// <summary>How many standard deviations above that mean the adaptive threshold lies.</summary>
    public double AdaptiveDeviations { get; init; }

    /// <summary>The lower edge of the band-pass.</summary>
    public double HighPassHz { get; init; }

    /// <summary>The upper edge of the band-pass. It comes down where the sample rate is too low for it.</summary>
    public double LowPassHz { get; init; }

    public MainsMode Mains { get; init; } = MainsMode.Auto;

    /// <summary>Whether dropouts and the like are kept out of the filters and every reference level. Lost samples always are.</summary>
    public bool MaskArtifacts { get; init; }

    /// <summary>The samples are already an envelope, and skip the filters.</summary>
    public bool InputIsEnvelope { get; init; }

    /// <summary>The samples are raw EMG, even where a file or a device says, or seems to say, that they are an envelope.</summary>
    public bool InputIsRaw { get; init; }

    public TrackerKind Tracker { get; init; } = TrackerKind.Mixture;

    /// <summary>For the published tracker: the amplitude, in the channel's unit, that maps to 1. Null takes the largest so far.</summary>
    public double? TrackerFullScale { get; init; }

    /// <summary>For the published tracker: M, the ratio of the largest variance that it can report to the smallest.</summary>
    public double TrackerRange { get; init; }

    /// <summary>The MVC of every channel that has none in <see cref="Channels"/>.</summary>
    public MvcReference? Mvc { get; init; }

    /// <summary>The grading calibration of every channel that has none in <see cref="Channels"/>.</summary>
    public GradingCalibration? Grading { get; init; }

    /// <summary>References for single channels, by name, in any letter case.</summary>
    public IReadOnlyDictionary<string, ChannelSettings>? Channels { get; init; }

    /// <summary>The share of the MVC that a good contraction reaches. It applies where there is an MVC; null turns it off.</summary>
    public double? TargetMvcPercent { get; init; }

    /// <summary>How long a good contraction lasts or, with an MVC, stays on target. Null sets no such target.</summary>
    public double? TargetSeconds { get; init; }

    public ScoringRule Scoring { get; init; }

    public FatigueSettings Fatigue { get; init; }

    /// <summary>The engine whose findings these settings judge. It is no setting: a stored track records it.</summary>
    internal int Engine { get; init; } = AnalysisEngine.Current;

    /// <summary>
    /// What <see cref="Reading.SmoothedLevel"/> is a share of: <see cref="MvcReference.Sustained"/>, or else a value derived from the peak.
    /// An envelope has been smoothed already, so its peak is taken as it is.
    /// </summary>
    internal double? SustainedMvc => Mvc?.Sustained ?? (Mvc?.Value / (InputIsEnvelope ? 1 : MvcReference.PeakOverSustained));

    /// <summary>
    /// The <see cref="Reading.SmoothedLevel"/> that is on target; null without a target, or without a measured or entered MVC.
    /// </summary>
    internal double? TargetLevel => Mvc is { Source: not MvcSource.Estimated } ? SustainedMvc * TargetMvcPercent / 100 : null;

    /// <summary>Whether time on target decides what is good, on the channels that have a <see cref="TargetLevel"/>.</summary>
    internal bool ScoresTimeOnTarget => Scoring == ScoringRule.TimeOnTarget && TargetSeconds is not null && Engine != AnalysisEngine.First;

    /// <summary>Whether the detector must see a recording to its end, and so cannot run live.</summary>
    [JsonIgnore]
    public bool NeedsWholeRecording => Detector is DetectorKind.Adaptive or DetectorKind.Peak or DetectorKind.Dual or DetectorKind.Hold;

    /// <summary>
    /// The settings for one channel's pipeline: its own references in <see cref="Mvc"/> and <see cref="Grading"/>, and no
    /// <see cref="Channels"/>.
    /// </summary>
    public AnalysisSettings ForChannel(string name)
    {
        if (Channels is null)
        {
            return this;
        }

        var own = OwnReferences(name);
        return this with { Mvc = own?.Mvc ?? Mvc, Grading = own?.Grading ?? (own?.Mvc is null ? Grading : null), Channels = null };
    }

    /// <summary>These settings with one channel's references replaced.</summary>
    public AnalysisSettings WithChannel(string name, ChannelSettings channel)
    {
        var channels = Channels?.ToDictionary(StringComparer.Ordinal) ?? [];
        channels[name] = channel;
        return this with { Channels = channels };
    }

    /// <exception cref="AnalysisException">A value is out of range, or two do not go together.</exception>
    public void Validate() => SettingsRules.Check(this);

    /// <summary>As <see cref="Validate"/>, and refuses the detectors that need the whole recording.</summary>
    public void ValidateLive()
    {
        Validate();
        if (NeedsWholeRecording)
        {
            throw new AnalysisException(
                $"The {EnumNames.Of(Detector)} detector needs the whole recording, so it cannot run live. "
                + "Use auto, mvc or adaptiveCausal, or analyse the session once it is stored.");
        }
    }

    /// <summary>As <see cref="ForChannel"/>, with references converted to the channel's unit.</summary>
    /// <param name="seemsEnvelope">The channel's source takes it for an envelope. What the settings say comes first.</param>
    /// <exception cref="AnalysisException">The units do not convert.</exception>
    internal AnalysisSettings ForSource(string name, string? unit, bool seemsEnvelope)
    {
        var own = ForChannel(name);
        return own with
        {
            Mvc = own.Mvc?.In(unit),
            Grading = own.Grading?.In(unit),
            InputIsEnvelope = InputIsEnvelope || (seemsEnvelope && !InputIsRaw),
        };
    }

    internal ChannelSettings? OwnReferences(string name) => Channels?.GetValueOrDefault(KeyOf(name));

    /// <summary>
    /// These settings with a channel's measured references, unless it has a higher measured MVC already.
    /// So adding efforts never lowers one.
    /// </summary>
    /// <exception cref="AnalysisException">The units do not convert.</exception>
    internal AnalysisSettings WithHigherMvc(string name, ChannelSettings measured)
    {
        if (measured.Mvc is not { } added || OwnReferences(name) is not { Mvc.Source: MvcSource.Measured } earlier)
        {
            return WithChannel(KeyOf(name), measured);
        }

        var (higher, lower) = earlier.Mvc.In(added.Unit).Value >= added.Value ? (earlier, added) : (measured, earlier.Mvc);
        var mvc = higher.Mvc!;
        var sustained = lower.In(mvc.Unit).Sustained;
        var held = sustained > (mvc.Sustained ?? mvc.Value / MvcReference.PeakOverSustained) ? sustained : mvc.Sustained;
        return WithChannel(KeyOf(name), higher with { Mvc = mvc with { Sustained = held } });
    }

    /// <summary>A channel's name as <see cref="Channels"/> spells it.</summary>
    private string KeyOf(string name) =>
        Channels is null || Channels.ContainsKey(name)
            ? name
            : Channels.Keys.FirstOrDefault(key => key.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? name;
}
