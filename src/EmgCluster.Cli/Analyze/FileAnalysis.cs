using EmgCluster.Analysis;
using EmgCluster.Cli.Calibrate;
using EmgCluster.Recordings;
using EmgCluster.Reports;
using EmgCluster.Reports.Validation;

namespace EmgCluster.Cli.Analyze;

/// <summary>What <c>emg analyze</c> does with each recording. It may be used for several at once.</summary>
/// <param name="Channels">Choices for <see cref="ChannelSelection.Select"/>.</param>
internal sealed record FileAnalysis(AnalysisSettings Settings, IReadOnlyList<string>? Channels)
{
    /// <summary>The maximal efforts whose references are in <see cref="Settings"/>.</summary>
    public MvcSession? Calibration { get; init; }

    public bool EstimatesMvc { get; init; }

    public IReadOnlyList<MarkFile> Marks { get; init; } = [];

    /// <param name="observers">A sink for each of <see cref="ChannelsOf"/>.</param>
    public AnalysisReport Run(Recording recording, IReadOnlyList<IPipelineSink>? observers, CancellationToken cancellation)
    {
        Calibration?.RequireFit(ChannelsOf(recording));
        var settings = EstimatesMvc ? RecordingCalibrator.WithEstimatedMvc(recording, Settings, Channels, cancellation) : Settings;
        var report = RecordingAnalyzer.Analyze(recording, settings, Channels, observers, cancellation);
        report = report with { Notes = [.. report.Notes, .. Calibration?.Notes ?? []] };
        return Marks.Count > 0 ? ReportValidator.Validate(report, Marks) : report;
    }

    public IReadOnlyList<ChannelInfo> ChannelsOf(Recording recording)
    {
        using var selected = ChannelSelection.Select(recording, Channels);
        return selected.Channels;
    }
}
