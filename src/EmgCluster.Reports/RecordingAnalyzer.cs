using EmgCluster.Analysis;
using EmgCluster.Recordings;

namespace EmgCluster.Reports;

/// <summary>Streams a recording through the pipelines that the cluster runs, so memory grows only with what is found.</summary>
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
        CancellationToken cancellation = default)
    {
        settings.ValidateLive();
        using var selected = ChannelSelection.Select(source, channels);
        var runs = selected.Channels.Select((channel, i) => Start(channel, settings, observers?[i])).ToList();
        foreach (var block in selected.ReadAll())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < runs.Count; i++)
            {
                runs[i].Process(block[i]);
            }
        }

        return AnalysisReport.Create(settings, runs.ConvertAll(run => run.Finish()), source.Warnings);
    }

    /// <summary>The settings for one channel's pipeline.</summary>
    public static AnalysisSettings SettingsFor(ChannelInfo channel, AnalysisSettings settings) =>
        settings.ForChannel(channel.Name) with { InputIsEnvelope = settings.InputIsEnvelope || channel.Kind == ChannelKind.Envelope };

    private static ChannelRun Start(ChannelInfo channel, AnalysisSettings settings, IPipelineSink? observer)
    {
        var own = SettingsFor(channel, settings);
        return new ChannelRun(channel, own, new ChannelPipeline(channel.Rate, own), observer);
    }
}
