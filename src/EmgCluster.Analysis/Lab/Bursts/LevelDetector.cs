using EmgCluster.Analysis.Detection;

namespace EmgCluster.Analysis.Lab;

/// <summary>The default detector of bursts: a threshold on the moving RMS.</summary>
internal static class LevelDetector
{
    /// <summary>Noise alone does not lift a short RMS to this multiple of its own.</summary>
    public const double RestMultiple = 2.5;

    /// <summary>A muscle in walking is seldom silent, so "on" also means this share of its usual peak.</summary>
    public const double PeakShare = 0.2;

    public const double CycleWindowSeconds = 0.05;
    public const double EpochWindowSeconds = 0.02;

    private const double RestQuantile = 0.1;
    private const double PeakQuantile = 0.98;

    /// <summary>Where a made or gated signal has no noise at all, its rest is taken as this share of its peak.</summary>
    private const double LeastRestShare = 0.002;

    /// <summary>A crossing that is briefer may lengthen a burst, but does not begin one.</summary>
    private const double ConfirmationSeconds = 0.012;

    /// <summary>The band-pass rings after a sudden end at under this share of the level, and dies away faster than this.</summary>
    private const double RingingShare = 0.15;
    private const double RingingSeconds = 0.025;

    /// <summary>For a whole channel, whose levels of rest and of work are its own quantiles.</summary>
    public static IEnumerable<SampleSpan> Throughout(BurstSearch search, BurstSettings settings)
    {
        var level = Level(search, CycleWindowSeconds);
        var thinned = level.Where((_, n) => n % Math.Max(1, (int)(search.RateHz / 100)) == 0).Select(value => (double)value).ToList();
        var overRest = (settings.Threshold ?? RestMultiple) * Series.Quantile(thinned, RestQuantile);
        var threshold = Math.Max(overRest, PeakShare * Series.Quantile(thinned, PeakQuantile));
        return SpanRules.Runs(level.Length, n => level[n] > threshold)
            .Merged(settings.GapSeconds * search.RateHz, ConfirmationSeconds * search.RateHz)
            .AtLeast(settings.MinimumSeconds * search.RateHz);
    }

    /// <summary>For an epoch, where a millisecond matters and there is rest to compare with.</summary>
    public static IEnumerable<SampleSpan> FromRest(BurstSearch search, BurstSettings settings)
    {
        var rate = search.RateHz;
        var level = Level(search, EpochWindowSeconds);
        var rest = Math.Max(search.RestAmplitude, LeastRestShare * Series.Highest(level));
        var threshold = (settings.Threshold ?? RestMultiple) * rest;
        var onsets = new EdgeFit(ZeroPhase.MakeCausal(search.Samples, search.Signal.Sections), rate, rest);
        var offsets = new EdgeFit(search.Samples, rate, rest);
        List<SampleSpan> found = [];
        var ringing = Ringing(level, rate);
        var runs = SpanRules.Runs(level.Length, n => level[n] > Math.Max(threshold, ringing[n]));
        foreach (var run in runs.AtLeast(ConfirmationSeconds * rate))
        {
            var earliest = found is [.., var last] ? last.End : 0;
            if (run.End > earliest)
            {
                var onset = onsets.Onset((int)Math.Max(run.Start, earliest), (int)run.End, (int)earliest);
                found.Add(new SampleSpan(onset, offsets.Offset(onset, (int)run.End)));
            }
        }

        return found.Merged(settings.GapSeconds * rate).AtLeast(settings.MinimumSeconds * rate);
    }

    /// <summary>A few lost samples, such as a masked spike, do not cut a burst in two.</summary>
    private static float[] Level(BurstSearch search, double windowSeconds)
    {
        var level = CentredWindow.Rms(search.Samples, windowSeconds * search.RateHz);
        Series.Bridge(level, windowSeconds * search.RateHz);
        return level;
    }

    /// <summary>
    /// The highest level at which the band-pass may still ring from earlier samples.
    /// Taken for activity, that ringing would join a strong twitch to the response.
    /// </summary>
    private static float[] Ringing(float[] level, double rateHz)
    {
        var decay = (float)Math.Exp(-1 / (RingingSeconds * rateHz));
        var ringing = new float[level.Length];
        for (var n = 0; n < level.Length; n++)
        {
            var before = n > 0 ? ringing[n - 1] : 0;
            ringing[n] = float.MaxNumber(decay * before, (float)RingingShare * level[n]);
        }

        return ringing;
    }
}
