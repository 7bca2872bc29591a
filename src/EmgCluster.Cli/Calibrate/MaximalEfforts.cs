using EmgCluster.Analysis;
using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;
using EmgCluster.Reports;

namespace EmgCluster.Cli.Calibrate;

/// <summary>
/// Files of maximal efforts, calibrated. Each channel has the highest MVC that any of them, or an earlier calibration, gives it.
/// </summary>
internal sealed class MaximalEfforts
{
    private readonly List<Trial> _trials;

    /// <summary>For each channel, the trial with its highest effort, or its first if it has none.</summary>
    private readonly List<Trial> _best;
    private readonly AnalysisSettings _basis;

    /// <exception cref="UsageException">No channel holds an effort.</exception>
    public MaximalEfforts(IReadOnlyList<string> paths, RecordingOptions options, AnalysisSettings settings, IReadOnlyList<string>? channels)
    {
        _basis = settings;
        _trials = [.. paths.SelectMany(path => Measure(path, options, settings, channels))];
        _best = [.. _trials.GroupBy(trial => trial.Channel.Name, StringComparer.OrdinalIgnoreCase).Select(Best)];
        if (_best.TrueForAll(trial => trial.Calibration.Mvc is null))
        {
            var hold = settings.Detector == DetectorKind.Hold
                ? ""
                : " If the whole file is one effort, pass --hold to emg calibrate, or --detector hold to emg analyze.";
            throw new UsageException($"{_best[0].Source.Name}: {string.Join(' ', _best[0].Calibration.ReasonsToRepeat)}{hold}");
        }
    }

    /// <summary>What the readers had to say of the files.</summary>
    public IEnumerable<string> Warnings => _trials.Select(trial => trial.Source).Distinct().SelectMany(source => source.Warnings);

    /// <summary>Each reason to repeat the efforts once, with the channels that it is about.</summary>
    public IEnumerable<string> Notes => _best
        .SelectMany(NotesOn, (trial, reason) => (trial.Channel.Name, Reason: reason))
        .GroupBy(entry => entry.Reason, entry => entry.Name, (reason, names) => $"Calibration of {string.Join(", ", names)}: {reason}");

    /// <summary>The efforts that gave a channel its MVC; null if it has that from an earlier calibration.</summary>
    public MvcCalibration? Of(string channel) =>
        _best.Find(trial => trial.Channel.Name.Equals(channel, StringComparison.OrdinalIgnoreCase) && !IsOutdone(trial))?.Calibration;

    public AnalysisSettings ApplyTo(AnalysisSettings settings) =>
        _trials
            .Where(trial => trial.Calibration.Mvc is not null)
            .Aggregate(settings, (result, trial) =>
                RecordingAnalyzer.Naming(trial.Channel, () => result.WithHigherMvc(trial.Channel.Name, trial.References)));

    /// <summary>Refuses channels that share no name with these files', or share a name but not its rate.</summary>
    public void RequireFit(IReadOnlyList<ChannelInfo> channels)
    {
        var pairs = _best
            .Join(
                channels,
                own => own.Channel.Name,
                other => other.Name,
                (own, other) => (Own: own, Other: other),
                StringComparer.OrdinalIgnoreCase)
            .ToList();
        if (pairs.Count == 0)
        {
            throw new UsageException(
                $"{_best[0].Source.Name} has no channel named \"{channels[0].Name}\", or like any other to be analysed. "
                + "Calibrate from a recording with the same channel names.");
        }

        foreach (var (own, other) in pairs.Where(pair => pair.Own.Calibration.Mvc is not null))
        {
            // The references carry their unit, and are converted.
            RecordingCalibrator.RequireAlike(own.Source, own.Channel, other with { Unit = own.Channel.Unit });
        }
    }

    private static List<Trial> Measure(string path, RecordingOptions options, AnalysisSettings settings, IReadOnlyList<string>? channels)
    {
        using var source = Recording.Open(path, options);
        var measured = RecordingCalibrator.FromMaximalEfforts(source, settings, channels);
        return [.. measured.Select(entry => new Trial(source, entry.Channel, entry.Calibration))];
    }

    private static Trial Best(IEnumerable<Trial> trials)
    {
        var unit = trials.First().Channel.Unit;
        return trials.MaxBy(trial => RecordingAnalyzer.Naming(trial.Channel, () => trial.References.Mvc?.In(unit).Value ?? 0))!;
    }

    private IEnumerable<string> NotesOn(Trial trial) =>
        IsOutdone(trial)
            ? ["The MVC in the settings is higher than any of these efforts, and was kept."]
            : trial.Calibration.ReasonsToRepeat;

    private bool IsOutdone(Trial trial) =>
        _basis.OwnReferences(trial.Channel.Name)?.Mvc is { Source: MvcSource.Measured } earlier
        && earlier.In(trial.Channel.Unit).Value > (trial.Calibration.Mvc?.Value ?? 0);

    private sealed record Trial(Recording Source, ChannelInfo Channel, MvcCalibration Calibration)
    {
        public ChannelSettings References => Calibration.References.Labelled(Channel.Unit);
    }
}
