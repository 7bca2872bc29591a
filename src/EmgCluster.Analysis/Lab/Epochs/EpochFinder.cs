namespace EmgCluster.Analysis.Lab;

/// <summary>Tells the response to each event from the twitches round it.</summary>
internal sealed class EpochFinder(ProcessedSignal signal, EpochSettings settings, IReadOnlyList<Burst>? marked)
{
    /// <summary>The response is the first burst with this share of the largest one's size. Those before it are partial.</summary>
    private const double ResponseShare = 0.5;

    /// <summary>
    /// A burst's size is the root of its energy over no longer than this, so that length alone does not make it the response.
    /// </summary>
    private const double SizedSeconds = 0.3;

    /// <summary>A response is partial under this share of the muscle's full one, which is the upper quartile of its peaks.</summary>
    private const double PartialShare = 0.2;
    private const double FullQuantile = 0.75;

    /// <summary>With less than this before an event, the baseline comes from the whole recording.</summary>
    private const double ShortestBaselineSeconds = 0.05;

    /// <summary>How far past the window a response is followed: at first, and if it still has not ended.</summary>
    private const double FollowedSeconds = 0.5;
    private const double LongestFollowedSeconds = 120;

    private Range? _quietestOfAll;

    public List<Epoch> Run(List<TrialEvent> events, List<double> answers)
    {
        var epochs = events.Select((cue, i) =>
        {
            var next = events.Skip(i + 1).FirstOrDefault(later => later.Seconds > cue.Seconds)?.Seconds ?? double.PositiveInfinity;
            var answer = answers.FindIndex(seconds => seconds > cue.Seconds) is >= 0 and var at && answers[at] < next
                ? answers[at]
                : (double?)null;
            var end = Math.Min(cue.Seconds + settings.WindowSeconds, next);
            return Find(cue, end, Math.Min(end, answer ?? end)) with { ReactionSeconds = answer - cue.Seconds };
        }).ToList();
        var full = Series.Quantile(epochs.Select(epoch => epoch.PeakAmplitude ?? double.NaN), FullQuantile);
        return epochs.ConvertAll(epoch => epoch with { IsPartial = epoch.PeakAmplitude < PartialShare * full });
    }

    private Epoch Find(TrialEvent cue, double endSeconds, double latestOnsetSeconds)
    {
        var epoch = new Epoch(cue.Seconds, cue.Label);
        if (cue.Seconds < 0 || cue.Seconds >= signal.Seconds)
        {
            return epoch with { Reason = "The event lies outside the recording." };
        }

        var search = SearchRound(cue.Seconds, endSeconds + FollowedSeconds);
        var bursts = marked ?? Detect(search, endSeconds);
        var earliest = cue.Seconds + settings.EarliestSeconds;
        var candidates = bursts.Where(burst => burst.StartSeconds >= earliest && burst.StartSeconds < latestOnsetSeconds).ToList();
        epoch = epoch with
        {
            BaselineAmplitude = Series.Known(search.RestAmplitude),
            ActiveAtEvent = bursts.Any(burst => burst.StartSeconds < earliest && burst.EndSeconds > cue.Seconds),
        };

        var largest = candidates.Select(Size).DefaultIfEmpty().Max();
        var response = candidates.Find(burst => Size(burst) >= ResponseShare * largest);
        if (signal.EnvelopeOver(cue.Seconds, response?.StartSeconds ?? latestOnsetSeconds).Contains(float.NaN) && marked is null)
        {
            return epoch with { Reason = "The signal was lost where the response may have begun." };
        }

        return response is null
            ? epoch with
            {
                Reason = epoch.ActiveAtEvent
                    ? "The muscle was already active, and no new burst followed."
                    : "No burst began in the window.",
            }
            : epoch with
            {
                LatencySeconds = response.StartSeconds - cue.Seconds,
                DurationSeconds = response.EndSeconds - response.StartSeconds,
                PeakAmplitude = response.PeakAmplitude,
                MeanAmplitude = response.MeanAmplitude,
                PartialResponses = [.. candidates.TakeWhile(burst => burst != response)],
            };
    }

    private BurstSearch SearchRound(double eventSeconds, double endSeconds)
    {
        var start = signal.Index(eventSeconds - settings.BaselineSeconds);
        var rest = Baseline.Quietest(signal, start..signal.Index(eventSeconds));
        if (rest.End.Value - rest.Start.Value < signal.Index(ShortestBaselineSeconds))
        {
            _quietestOfAll ??= Baseline.Quietest(signal, Range.All);
            rest = _quietestOfAll.Value;
        }

        return new BurstSearch(signal, start..signal.Index(endSeconds), rest);
    }

    private List<Burst> Detect(BurstSearch search, double endSeconds)
    {
        BurstSearch UpTo(double seconds) => search with { Stretch = search.Stretch.Start..signal.Index(seconds) };

        if (settings.Bursts.Detector == BurstDetector.IntegratedProfile)
        {
            return search.Measure(PublishedDetectors.IntegratedProfile(UpTo(endSeconds), settings.Bursts));
        }

        for (var followed = FollowedSeconds; ; followed *= 4)
        {
            search = UpTo(endSeconds + followed);
            var bursts = search.Measure(settings.Bursts.Detector == BurstDetector.Auto
                ? LevelDetector.FromRest(search, settings.Bursts)
                : PublishedDetectors.Find(search, settings.Bursts));
            var runsOn = bursts.Exists(burst => burst.StartSeconds < endSeconds && burst.EndSeconds > endSeconds + (followed / 2));
            if (!runsOn || followed >= LongestFollowedSeconds)
            {
                return bursts;
            }
        }
    }

    private double Size(Burst burst)
    {
        var end = Math.Min(burst.EndSeconds, burst.StartSeconds + SizedSeconds);
        var samples = signal.Filtered[signal.Index(burst.StartSeconds)..signal.Index(end)];
        return Series.Known(Math.Sqrt(Series.MeanSquare(samples) * samples.Length)) ?? 0;
    }
}
