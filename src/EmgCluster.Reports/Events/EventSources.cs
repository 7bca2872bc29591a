using System.IO.Enumeration;
using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;
using EmgCluster.Recordings.Channels;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Tables;

namespace EmgCluster.Reports.Events;

/// <summary>
/// Where a recording's events come from. A table replaces the recording's own events, since it is often a corrected copy of them.
/// Thresholds add to either.
/// </summary>
internal sealed record EventSources
{
    private static readonly SideFile<EventFile>[] Usual =
    [
        new("{name}_events.csv", path => new(path)),
        new("{name}_events.tsv", path => new(path)),
        new("{name}_cycles.csv", path => new(path)),
    ];

    /// <summary>Without <see cref="File"/>, a recording that has no events takes those of a table that is named after it.</summary>
    public bool LooksBeside { get; init; }

    public SideFile<EventFile>? File { get; init; }

    /// <summary>What the table's clock reads at the first sample; null to work it out.</summary>
    public double? OriginSeconds { get; init; }

    public IReadOnlyList<EventThreshold> Thresholds { get; init; } = [];

    public static IEnumerable<TrialEvent> Of(Recording recording) =>
        recording.Annotations.Select(annotation => new TrialEvent(annotation.StartSeconds, annotation.Text, annotation.DurationSeconds));

    public static Table<TReport> Table<TReport>(Func<TReport, IEnumerable<TrialEvent>> events) =>
        Tables.Table<TReport>.Of(
            "events", events, ("label", e => e.Label), ("start_s", e => e.Seconds), ("duration_s", e => e.DurationSeconds));

    /// <summary>The events whose label is one of the choices: a label, a pattern with * and ?, or several with commas between.</summary>
    /// <param name="flag">What the choices were given as, for the message.</param>
    /// <exception cref="RecordingException">There is none.</exception>
    public static List<TrialEvent> Choose(
        IReadOnlyList<TrialEvent> events, IReadOnlyList<string> choices, string flag, string recordingName)
    {
        const int Shown = 30;
        var labels = events.CountBy(found => found.Label).ToList();
        var patterns = choices.SelectMany(
            choice => labels.Exists(label => label.Key == choice) ? [choice] : choice.Split(',', StringSplitOptions.TrimEntries));
        var chosen = labels.Select(label => label.Key)
            .Where(label => patterns.Any(pattern => pattern == label || FileSystemName.MatchesSimpleExpression(pattern, label)))
            .ToHashSet();
        if (chosen.Count > 0)
        {
            return [.. events.Where(found => chosen.Contains(found.Label))];
        }

        var known = string.Join(
            ", ", labels.Take(Shown).Select(label => FormattableString.Invariant($"\"{ChannelNames.Clean(label.Key)}\" ({label.Value})")));
        throw new RecordingException(labels.Count == 0
            ? $"{recordingName} has no events. Give a table of them with --events, or take them from a channel with --event-threshold."
            : $"{recordingName} has {(choices.Count > 0 ? $"no event \"{string.Join(',', choices)}\"" : "several kinds of event")}. "
                + $"Give {flag} a label from: {known}.");
    }

    /// <summary>The tables that a recording's events may be in.</summary>
    public IEnumerable<string> TablesOf(string recordingPath) =>
        (File is not null ? [File] : LooksBeside ? Usual : []).Select(table => table.PathFor(recordingPath));

    /// <summary>In order of time.</summary>
    public List<TrialEvent> Read(FileTask task, List<string> notes)
    {
        var file = File;
        if (file is null && LooksBeside && task.FullPath is { } path && task.Recording.Annotations.Count == 0)
        {
            file = Array.Find(Usual, usual => usual.IsBeside(path));
            if (file is not null)
            {
                notes.Add($"The events are those of {Path.GetFileName(file.PathFor(path))}, which lies beside the recording.");
            }
        }

        var listed = file?.For(task, notes)?.For(task, OriginSeconds, notes) ?? Of(task.Recording);
        return [.. listed.Concat(Thresholds.SelectMany(threshold => threshold.Find(task.Recording, notes)))
            .OrderBy(found => found.Seconds)];
    }
}
