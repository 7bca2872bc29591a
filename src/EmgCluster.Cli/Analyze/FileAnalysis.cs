using EmgCluster.Analysis;
using EmgCluster.Cli.Calibrate;
using EmgCluster.Cli.Studies;
using EmgCluster.Recordings;
using EmgCluster.Reports;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Html;
using EmgCluster.Reports.Lab;
using EmgCluster.Reports.Studies;
using EmgCluster.Reports.Tables;
using EmgCluster.Reports.Validation;

namespace EmgCluster.Cli.Analyze;

/// <summary>What <c>emg analyze</c> does with each recording.</summary>
internal sealed class FileAnalysis(AnalysisSettings settings, Input input) : FileJob<AnalyzedFile>
{
    /// <summary>The maximal efforts whose references are in the settings.</summary>
    public MaximalEfforts? Calibration { get; init; }

    public bool EstimatesMvc { get; init; }

    /// <summary>People's marks to score the contractions against.</summary>
    public IReadOnlyList<MarkFile> Annotations { get; init; } = [];

    /// <summary>For a single recording: a sink for each of its <see cref="ChannelsOf"/>.</summary>
    public IReadOnlyList<IPipelineSink>? Observers { get; set; }

    public override string? Name => null;

    public override string Counted => "contraction";

    public override Table<AnalyzedFile>? Trials => input.Design is null ? null : AnalyzedFile.Trials;

    public override IReadOnlyList<Table<AnalyzedFile>> Tables => Trials is null ? AnalyzedFile.Tables : [.. AnalyzedFile.Tables, Trials];

    public override IReadOnlyList<string> Headlines => TrialAmplitudes.Headlines;

    private TrialRecipe Recipe => TrialAmplitudes.RecipeFor(settings, input.Channels);

    public override IEnumerable<(ChannelInfo Channel, double? Peak)> Peaks(Recording efforts, CancellationToken cancellation) =>
        Trial.Peaks(efforts, Recipe, cancellation);

    public override AnalyzedFile Run(FileTask task, CancellationToken cancellation)
    {
        var recording = task.Recording;
        using var selected = ChannelSelection.Select(recording, input.Channels);
        Calibration?.RequireFit(selected.Channels);
        List<string> notes = [.. Calibration?.Notes ?? []];
        var events = input.Events.Read(task, notes);
        var marks = input.Marks?.For(task, notes)?.For(task);
        var own = selected.Channels.Aggregate(settings, (result, channel) => task.Mvc?.Of(channel, notes) is { } mvc
            ? result.WithChannel(channel.Name, new ChannelSettings(new MvcReference(mvc, MvcSource.Measured)))
            : result);
        own = EstimatesMvc ? RecordingCalibrator.WithEstimatedMvc(recording, own, input.Channels, cancellation) : own;
        AnalysisReport Analyze(Recording source, IReadOnlyList<IPipelineSink>? observers, CancellationToken stop) =>
            RecordingAnalyzer.Analyze(source, own, input.Channels, SinkPair.Join(Observers, observers), stop);

        var (report, traces) = task.DrawsPage
            ? ChannelTrace.Analyze(recording, Analyze, input.Channels, cancellation)
            : (Analyze(recording, null, cancellation), []);
        report = report with { Notes = [.. report.Notes, .. notes], Events = events.Count > 0 ? events : null };
        report = marks is null ? report : new ReportCorrector(marks).Correct(report, selected, cancellation);
        report = Annotations.Count > 0 ? ReportValidator.Validate(report, Annotations) : report;
        var amplitudes = input.Design is null ? null : TrialAmplitudes.Measure(recording, Recipe, cancellation);
        return new AnalyzedFile(
            amplitudes is null ? report : report with { Methods = $"{report.Methods} {amplitudes.Methods}" }, traces, amplitudes);
    }

    public IReadOnlyList<ChannelInfo> ChannelsOf(Recording recording)
    {
        using var selected = ChannelSelection.Select(recording, input.Channels);
        return selected.Channels;
    }
}
