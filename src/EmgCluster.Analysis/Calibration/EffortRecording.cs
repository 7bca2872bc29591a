using EmgCluster.Analysis.Detection;
using EmgCluster.Analysis.Grading;

namespace EmgCluster.Analysis.Calibration;

/// <summary>One channel of a calibration, with the deliberate efforts in it.</summary>
internal sealed class EffortRecording
{
    private const double ShortestEffortSeconds = 0.5;

    /// <summary>Long enough to average out the scatter of the envelope, and short enough for anyone to hold their maximum.</summary>
    private const double SustainedSeconds = 1;

    /// <summary>A shorter dip does not end an effort, so that one that wavers stays whole.</summary>
    private const double GapSeconds = 0.5;

    /// <summary>The width of the envelope that finds an effort's plateau.</summary>
    private const double PlateauWindowSeconds = 0.05;

    private EffortRecording(WholeChannel channel)
    {
        Channel = channel;
        Efforts = [.. channel.Findings.OfType<Contraction>().Where(effort => effort.PeakAmplitude > 0)];
    }

    public WholeChannel Channel { get; }

    public IReadOnlyList<Contraction> Efforts { get; }

    /// <summary>False for a recording that was taken as one hold.</summary>
    public bool HasRest { get; private init; } = true;

    /// <summary>Of the <paramref name="settings"/> only the filters apply, so an earlier calibration has no say in a new one.</summary>
    public static EffortRecording Of(ReadOnlySpan<float> samples, double rateHz, AnalysisSettings settings)
    {
        var own = new AnalysisSettings
        {
            MinimumSeconds = ShortestEffortSeconds,
            GapSeconds = GapSeconds,
            HighPassHz = settings.HighPassHz,
            LowPassHz = settings.LowPassHz,
            Mains = settings.Mains,
            InputIsEnvelope = settings.InputIsEnvelope,
        };
        own.Validate();
        if (settings.Detector != DetectorKind.Hold)
        {
            return new EffortRecording(WholeChannel.Of(samples, new ChannelPipeline(rateHz, own)));
        }

        own = own with { Detector = DetectorKind.Hold };
        var hold = WholeRecordingDetectors.Detect(WholeChannel.Of(samples, ChannelPipeline.ForSpans(rateHz, own, [])), own);
        return new EffortRecording(WholeChannel.Of(samples, hold.CreatePipeline(rateHz, own))) { HasRest = false };
    }

    /// <summary>
    /// The highest RMS over <see cref="SustainedSeconds"/> of an effort, or over all of a shorter one. Masked samples take no part.
    /// </summary>
    public double SustainedRms(Contraction effort)
    {
        var samples = Channel.Samples[(int)effort.Start..(int)effort.End];
        var window = Math.Min((int)Math.Round(SustainedSeconds * Channel.RateHz), samples.Length);
        var highest = 0.0;
        var squares = 0.0;
        var seen = 0;
        for (var n = 0; n < samples.Length; n++)
        {
            // A masked sample is exactly zero.
            double entering = samples[n];
            double leaving = n >= window ? samples[n - window] : 0;
            squares += (entering * entering) - (leaving * leaving);
            seen += (entering != 0 ? 1 : 0) - (leaving != 0 ? 1 : 0);
            if (n >= window - 1)
            {
                highest = Math.Max(highest, squares / Math.Max(seen, (window + 1) / 2));
            }
        }

        return Math.Sqrt(highest);
    }

    /// <summary>The MOBD peaks on the plateaus of some efforts: where the envelope is at least half of the effort's RMS.</summary>
    public MobdSample Mobds(IEnumerable<Contraction> efforts)
    {
        List<double> peaks = [];
        var samples = 0;
        foreach (var effort in efforts)
        {
            var x = Channel.Samples[(int)effort.Start..(int)effort.End];
            var envelope = CentredWindow.Rms(x, PlateauWindowSeconds * Channel.RateHz);
            for (var n = Mobd.Reach; n < x.Length; n++)
            {
                if (envelope[n] >= effort.RmsAmplitude / 2)
                {
                    samples++;
                    if (Mobd.FollowsPeak(x, n))
                    {
                        peaks.Add(Mobd.At(x, n - 1));
                    }
                }
            }
        }

        return new MobdSample([.. peaks.Order()], samples / Channel.RateHz);
    }
}

/// <summary>The heights of the MOBD peaks in some seconds of effort, lowest first.</summary>
internal sealed record MobdSample(double[] Peaks, double Seconds)
{
    public double Quantile(double share) => Peaks.Length > 0 ? Peaks[(int)(share * (Peaks.Length - 1))] : 0;

    public double PeaksPerSecond(double threshold) => Seconds > 0 ? Peaks.Count(peak => peak > threshold) / Seconds : 0;
}
