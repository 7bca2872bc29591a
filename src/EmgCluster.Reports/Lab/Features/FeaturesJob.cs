using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Tables;
using static System.FormattableString;

namespace EmgCluster.Reports.Lab;

/// <summary>The work of <c>emg features</c>.</summary>
internal sealed class FeaturesJob(TrialRecipe recipe, FeaturesOptions options) : LabJob<FeaturesReport>(recipe)
{
    /// <summary>The features of this many windows take about 1 GB.</summary>
    private const int MostWindows = 4_000_000;

    public override string Name => "features";

    public override string Counted => "window";

    public override IReadOnlyList<string> Headlines => ["rms"];

    public override Table<FeaturesReport> Trials { get; } = ByChannel<FeatureChannel, FeatureChannel>(
        "features-trials",
        report => report.Channels,
        channel => [channel],
        [("is_bad", c => c.IsBad), .. WindowFeatures.Names.Select(name => (name, (Func<FeatureChannel, object?>)(c => c.MeanOf(name))))]);

    public override IReadOnlyList<Table<FeaturesReport>> Tables =>
        field ??= [
            new("features", ["channel", "unit", "window", "start_s", "end_s", "last_event", .. WindowFeatures.Names], Rows),
            Trials,
            EventTable,
        ];

    public override FeaturesReport Run(FileTask task, CancellationToken cancellation)
    {
        var trial = new Trial(task, Recipe);
        var channels = trial.Channels(cancellation).Select(channel => Measure(trial, channel, cancellation)).ToList();
        var window = options.WindowSamples is { } samples
            ? Invariant($"{samples} samples")
            : Invariant($"{1000 * options.WindowSeconds:0.#} ms");
        var step = options.StepSamples is { } stepSamples ? Invariant($"{stepSamples} samples")
            : options.StepSeconds is { } seconds ? Invariant($"{1000 * seconds:0.#} ms")
            : "half a window";
        var methods = "Time, frequency, wavelet (db2, three levels) and complexity features "
            + $"were computed in untapered windows of {window}, moved by {step}.";
        return new FeaturesReport(trial.Facts(channels, new LabSettings { Features = options }, methods), channels);
    }

    private static IEnumerable<IReadOnlyList<object?>> Rows(FeaturesReport report)
    {
        foreach (var channel in report.Channels)
        {
            var passed = 0;
            foreach (var (i, start) in channel.StartSeconds.Index())
            {
                while (passed < report.Events.Count && report.Events[passed].Seconds <= start)
                {
                    passed++;
                }

                var end = start + (channel.WindowSamples / channel.Rate);
                var values = WindowFeatures.Names.Select(name => Cells.Round(channel.Features[name][i]));
                var lastEvent = passed > 0 ? report.Events[passed - 1].Label : null;
                yield return [channel.Name, channel.Unit, i + 1, Cells.Round(start), Cells.Round(end), lastEvent, .. values];
            }
        }
    }

    private FeatureChannel Measure(Trial trial, TrialChannel channel, CancellationToken cancellation)
    {
        var signal = channel.Signal;
        var window = options.WindowSamples ?? (int)Math.Round(options.WindowSeconds * signal.RateHz);
        var step = Math.Max(1, options.StepSamples ?? (int)Math.Round(options.StepSeconds * signal.RateHz ?? window / 2.0));
        if (window < WindowFeatures.ShortestWindow || window > signal.Filtered.Length)
        {
            throw new RecordingException(
                Invariant($"A window must have from {WindowFeatures.ShortestWindow} samples to the {signal.Filtered.Length} of ")
                + Invariant($"\"{channel.Facts.Name}\", and has {window}. Change --window-seconds."));
        }

        var count = ((signal.Filtered.Length - window) / step) + 1;
        if ((long)count * trial.ChannelNames.Count > MostWindows)
        {
            throw new RecordingException(
                Invariant($"{trial.Name} would have over {MostWindows:N0} windows. Give a longer --step-seconds, or fewer channels."));
        }

        var columns = WindowFeatures.Names.Select(_ => new double[count]).ToArray();
        for (var i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var values = WindowFeatures.Of(signal.Filtered.Slice(i * step, window), signal.RateHz, options.WampThreshold);
            foreach (var (feature, value) in values.Index())
            {
                columns[feature][i] = value;
            }
        }

        var starts = Enumerable.Range(0, count).Select(i => (long)i * step / signal.RateHz).ToList();
        return new FeatureChannel(channel.Facts, window, starts, WindowFeatures.Names.Zip(columns).ToDictionary());
    }
}
