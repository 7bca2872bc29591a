namespace EmgCluster.Analysis.Detection;

/// <summary>A device's "activated" channel, as recorded.</summary>
internal sealed record TimingSignal(float[] Samples, double RateHz);

/// <summary>The detectors that take their threshold from the whole of a channel.</summary>
internal static class WholeRecordingDetectors
{
    private const double EnvelopeSeconds = 0.05;
    private const double TimingSmoothingSeconds = 0.1;

    /// <summary>A device filters its timing channel, so the channel still rings for this long after a dropout.</summary>
    private const double TimingRingSeconds = 0.25;

    /// <param name="timing">For <c>dual</c>, which without one is <c>peak</c>.</param>
    public static WholeDetection Detect(WholeChannel channel, AnalysisSettings settings, TimingSignal? timing = null) => settings.Detector switch
    {
        DetectorKind.Adaptive => Adaptive(Envelope(channel, settings), channel.RateHz, settings),
        DetectorKind.Dual when timing is not null => Dual(channel, timing, settings),
        DetectorKind.Dual or DetectorKind.Peak => Peak(Envelope(channel, settings), channel.RateHz, settings with { Detector = DetectorKind.Peak }),
        DetectorKind.Hold => Hold(channel, settings),
        _ => throw new ArgumentException($"{settings.Detector} runs in the pipeline.", nameof(settings)),
    };

    /// <summary>A share of the highest value; then the minimum, the merge and the refractory pause, in the source's order.</summary>
    public static WholeDetection Peak(float[] envelope, double rateHz, AnalysisSettings settings)
    {
        var (percent, minimum, gap) = DetectorParameters.Resolve(settings);
        var threshold = (float)(Known(envelope).DefaultIfEmpty().Max() * percent / 100);
        var spans = SpanRules.Runs(envelope.Length, n => envelope[n] > threshold)
            .AtLeast(minimum * rateHz)
            .Merged(gap * rateHz)
            .Refractory(settings.RefractorySeconds * rateHz);
        return new WholeDetection(spans, [threshold]);
    }

    /// <summary>The centred moving mean plus a multiple of the whole envelope's deviation; then the rules of the four-state machine.</summary>
    public static WholeDetection Adaptive(float[] envelope, double rateHz, AnalysisSettings settings)
    {
        var (_, minimum, gap) = DetectorParameters.Resolve(settings);
        var mean = Known(envelope).DefaultIfEmpty().Average();
        var margin = settings.AdaptiveDeviations * Math.Sqrt(Known(envelope).DefaultIfEmpty().Average(value => (value - mean) * (value - mean)));
        var baseline = CentredWindow.MeanMagnitude(envelope, settings.AdaptiveWindowSeconds * rateHz);
        var spans = SpanRules.Runs(envelope.Length, n => envelope[n] > baseline[n] + margin)
            .Merged(gap * rateHz, DetectorParameters.ConfirmationSeconds * rateHz)
            .AtLeast(minimum * rateHz);

        var hops = Enumerable.Range(0, (int)(envelope.Length * 100.0 / rateHz)).Select(hop => baseline[(int)(hop * rateHz / 100)]);
        return new WholeDetection([.. spans], [.. hops.Select(level => (float)((float.IsNaN(level) ? mean : level) + margin))]);
    }

    private static WholeDetection Dual(WholeChannel channel, TimingSignal timing, AnalysisSettings settings)
    {
        var samples = Without(timing.Samples, channel, timing.RateHz, settings, TimingRingSeconds);
        var found = Peak(CentredWindow.MeanMagnitude(samples, TimingSmoothingSeconds * timing.RateHz), timing.RateHz, settings);
        var length = channel.Samples.Length;
        long Index(long timingIndex) => Math.Min((long)Math.Round(timingIndex * channel.RateHz / timing.RateHz), length);
        return new WholeDetection([.. found.Spans.Select(span => new SampleSpan(Index(span.Start), Index(span.End))).AtLeast(1)], []);
    }

    private static WholeDetection Hold(WholeChannel channel, AnalysisSettings settings)
    {
        var (first, last) = (channel.Samples.IndexOfAnyExcept(0), channel.Samples.LastIndexOfAnyExcept(0));
        var minimum = DetectorParameters.Resolve(settings).MinimumSeconds * channel.RateHz;
        return new WholeDetection(last - first + 1 >= minimum ? [new SampleSpan(0, channel.Samples.Length)] : [], []);
    }

    private static float[] Envelope(WholeChannel channel, AnalysisSettings settings) =>
        CentredWindow.Rms(Without(channel.Samples, channel, channel.RateHz, settings, 0), EnvelopeSeconds * channel.RateHz);

    /// <summary>A copy with NaN where <paramref name="channel"/> was lost, and for some time after.</summary>
    private static float[] Without(ReadOnlySpan<float> samples, WholeChannel channel, double rateHz, AnalysisSettings settings, double secondsAfter)
    {
        var copy = samples.ToArray();
        int Index(double seconds) => (int)Math.Min(Math.Round(seconds * rateHz), copy.Length);
        foreach (var loss in channel.Losses.Where(loss => settings.MaskArtifacts || loss.Kind == ArtifactKind.Gap))
        {
            var after = loss.Kind == ArtifactKind.Dropout ? secondsAfter : 0;
            copy.AsSpan(Index(loss.Start / channel.RateHz)..Index((loss.End / channel.RateHz) + after)).Fill(float.NaN);
        }

        return copy;
    }

    private static IEnumerable<double> Known(float[] values) => values.Where(float.IsFinite).Select(value => (double)value);
}
