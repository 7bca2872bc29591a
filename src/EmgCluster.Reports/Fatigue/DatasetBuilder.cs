using EmgCluster.Analysis;
using EmgCluster.Analysis.Fatigue;
using EmgCluster.Recordings;

namespace EmgCluster.Reports.Fatigue;

/// <summary>Makes a feature table from labelled recordings, each of one set.</summary>
/// <param name="channel">The channel to take from each file; null takes its only EMG channel, or the toolbox's.</param>
/// <param name="warn">Is told of each recording that is left out or looks wrongly labelled.</param>
internal sealed class DatasetBuilder(FatiguePredictor predictor, RecordingOptions options, string? channel, Action<string> warn)
{
    private const string ToolboxChannel = "Emg_1";
    private const int NamesShown = 10;

    /// <param name="skipMissing">Labels with no file are left out with a warning, and are not an error.</param>
    public FeatureTable Build(string folder, IReadOnlyList<SetLabel> labels, bool skipMissing, CancellationToken cancellation = default)
    {
        if (!Directory.Exists(folder))
        {
            throw new RecordingException($"There is no folder '{folder}'. Give the folder that holds the recordings.");
        }

        var files = Directory.GetFiles(folder).Order(StringComparer.Ordinal).ToList();
        var found = labels.Select(label => (Label: label, Path: FindFile(files, label.Id))).ToList();
        if (found.Where(set => set.Path is null).Select(set => set.Label.Id).ToList() is { Count: > 0 } missing)
        {
            var problem = $"{folder} has no file for the label{(missing.Count > 1 ? "s" : "")} "
                + string.Join(", ", missing.Take(NamesShown))
                + (missing.Count > NamesShown ? $" and {missing.Count - NamesShown} more." : ".");
            if (!skipMissing || missing.Count >= labels.Count)
            {
                throw new RecordingException(
                    $"{problem} An id is a file's name without its extension. Correct it, or pass --skip-missing.");
            }

            warn(problem);
        }

        var rows = new List<FeatureRow>();
        foreach (var (label, path) in found.Where(set => set.Path is not null))
        {
            cancellation.ThrowIfCancellationRequested();
            rows.AddRange(RowsOf(label, path!));
        }

        return rows.Count > 0
            ? new FeatureTable(folder, FeatureCatalog.All, rows)
            : throw new AnalysisException($"Every recording in {folder} has too few repetitions, so there is no table to write.");
    }

    private static string? FindFile(List<string> files, string id)
    {
        // macOS keeps an accented letter in a file's name as two characters.
        var named = files.FindAll(file => Path.GetFileName(file) == id) is { Count: > 0 } exact
            ? exact
            : files.FindAll(file =>
                Path.GetFileNameWithoutExtension(file).Normalize().Equals(id.Normalize(), StringComparison.OrdinalIgnoreCase));
        return named.Count <= 1
            ? named.FirstOrDefault()
            : named.Find(file => Path.GetFileName(file) == id + ".c3d")
                ?? throw new RecordingException(
                    $"The label {id} fits several files: {string.Join(", ", named.Select(Path.GetFileName))}. "
                    + "Give the whole name as its id.");
    }

    private List<FeatureRow> RowsOf(SetLabel label, string path)
    {
        using var source = Recording.Open(path, options);
        using var chosen = Choose(source);

        // Labels count repetitions through the whole file, so no pause may start a new set.
        var oneSet = predictor with
        {
            Settings = predictor.Settings with
            {
                Fatigue = new FatigueSettings(FatigueBasis.Off, SetRestSeconds: FatigueSettings.LongestSetRestSeconds),
            },
        };
        var set = oneSet.Analyze(chosen, 0).OfType<Repetition>().Where(repetition => repetition.Set == 1).ToList();
        if (set.Count < SetHistory.BaselineCount)
        {
            warn($"{FatiguePredictor.TooFew(source.Name, set.Count)} It is left out.");
            return [];
        }

        if (label.Onset > set.Count)
        {
            warn(
                $"{source.Name} is labelled as fatigued from repetition {label.Onset}, but only {set.Count} were found. "
                + "Check them with emg fatigue predict --out.");
        }

        FeatureRow RowOf(SetHistory history) => new(
            label.Id,
            label.Person,
            history.Count,
            history.Count >= label.Onset,
            [.. FeatureCatalog.All.Select(name => FeatureCatalog.Value(name, history))]);
        return [.. SetHistory.Walk(set, chosen.Channels[0].Rate).Select(RowOf)];
    }

    private Recording Choose(Recording source)
    {
        var choice = channel ?? source.Channels.FirstOrDefault(candidate => candidate.Name == ToolboxChannel)?.Name;
        var chosen = ChannelSelection.Select(source, choice is null ? null : [choice]);
        return chosen.Channels.Count == 1
            ? chosen
            : throw new RecordingException(
                $"{source.Name} has several channels that could be meant. "
                + $"Choose one with --channel from: {string.Join(", ", chosen.Channels.Select(c => $"\"{c.Name}\""))}.");
    }
}
