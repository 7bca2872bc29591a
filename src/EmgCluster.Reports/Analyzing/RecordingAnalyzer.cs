using EmgCluster.Analysis;
using EmgCluster.Analysis.Detection;
using EmgCluster.Recordings;

namespace EmgCluster.Reports;

/// <summary>
/// Streams a recording through the pipelines that the cluster runs, so memory grows only with what is found.
/// A whole-recording detector takes a pass of its own first.
/// </summary>
internal static class RecordingAnalyzer
{
    /// <param name="source">The whole recording, so that timing channels can be found in it.</param>
    /// <param name="channels">Choices for <see cref="ChannelSelection.Select"/>; none takes the EMG channels.</param>
    /// <param name="observers">A sink for each chosen channel, which gets its readings and findings as they are made.</param>
    /// <exception cref="AnalysisException">The settings are wrong, or do not suit a channel.</exception>
    /// <exception cref="RecordingException">The recording cannot be read, or has no such channel.</exception>
    public static AnalysisReport Analyze(
        Recording source,
        AnalysisSettings settings,
        IReadOnlyList<string>? channels = null,
        IReadOnlyList<IPipelineSink>? observers = null,
        CancellationToken cancellation = default) => Analyze(source, settings, channels, observers, null, cancellation);

    /// <param name="calibrations">For a session: the spans in which each channel, by name, was being calibrated.</param>
    public static AnalysisReport Analyze(
        Recording source,
        AnalysisSettings settings,
        IReadOnlyList<string>? channels,
        IReadOnlyList<IPipelineSink>? observers,
        IReadOnlyDictionary<string, IReadOnlyList<SampleSpan>>? calibrations,
        CancellationToken cancellation)
    {
        settings.Validate();
        using var selected = ChannelSelection.Select(source, channels);
        var wholePass = new WholeChannelPass(source, selected, settings);
        var detections = settings.NeedsWholeRecording ? wholePass.Detect(cancellation) : null;
        var runs = selected.Channels
            .Select((channel, i) => Naming(channel, () => Start(channel, settings, detections?[i], observers?[i])))
            .ToList();
        foreach (var block in selected.ReadAll())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < runs.Count; i++)
            {
                runs[i].Process(block[i]);
            }
        }

        var reports = runs.ConvertAll(run => run.Finish(calibrations));
        return AnalysisReport.Create(
            settings,
            reports,
            [.. selected.Warnings, .. wholePass.Notes(), .. UnusedReferences(source, selected, settings)]);
    }

    /// <summary>The settings for one channel's pipeline.</summary>
    public static AnalysisSettings SettingsFor(ChannelInfo channel, AnalysisSettings settings) =>
        settings.ForSource(channel.Name, channel.Unit, seemsEnvelope: channel.Kind == ChannelKind.Envelope);

    /// <summary>Does some work on a channel, and says which channel it was if it cannot be done.</summary>
    public static T Naming<T>(ChannelInfo channel, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (AnalysisException exception)
        {
            throw new AnalysisException($"Channel \"{channel.Name}\": {exception.Message}", exception);
        }
    }

    private static ChannelRun Start(ChannelInfo channel, AnalysisSettings settings, WholeDetection? detection, IPipelineSink? observer)
    {
        var own = SettingsFor(channel, settings);
        own.Validate();
        return new ChannelRun(
            channel,
            own,
            detection?.CreatePipeline(channel.Rate, own) ?? new ChannelPipeline(channel.Rate, own),
            observer);
    }

    private static IEnumerable<string> UnusedReferences(Recording source, Recording selected, AnalysisSettings settings) =>
        (settings.Channels?.Keys ?? [])
            .Except(source.Channels.Concat(selected.Channels).Select(channel => channel.Name), StringComparer.OrdinalIgnoreCase)
            .Select(name => $"There is no channel \"{name}\", so the MVC or grading given for it was not used. Check the name's spelling.");
}
