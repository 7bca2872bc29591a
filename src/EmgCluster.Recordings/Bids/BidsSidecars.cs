using System.Text;
using System.Text.Json;
using EmgCluster.Recordings.Channels;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Recordings.Bids;

/// <summary>
/// What the files beside an EMG-BIDS recording say of it.
/// One in a folder above counts too, unless a nearer one overrides it.
/// </summary>
internal sealed class BidsSidecars
{
    /// <summary>An EDF label holds no more characters, so a longer name stands whole only in the table of channels.</summary>
    private const int LabelWidth = 16;
    private const int UnitWidth = 8;

    private readonly List<(string Path, BidsName Name)> _files;

    private BidsSidecars(List<(string, BidsName)> files) => _files = files;

    /// <summary>Null if the file is not named as an EMG-BIDS recording, or has no sidecar.</summary>
    public static BidsSidecars? Of(string path)
    {
        if (BidsName.Of(path) is not { IsEmgRecording: true } recording)
        {
            return null;
        }

        var files = BidsName.FoldersOver(path)
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*", new EnumerationOptions())
                .Select(file => (Path: file, Name: BidsName.Of(file)!))
                .Where(file => file.Name is { Extension: ".tsv" or ".json" } && file.Name.AppliesTo(recording))
                .OrderBy(file => file.Name.Entities.Length))
            .ToList();
        return files.Count > 0 ? new BidsSidecars(files) : null;
    }

    /// <summary>The channels with the names, types, muscles and status that <c>channels.tsv</c> gives them.</summary>
    public List<StatedChannel> Describe(List<StatedChannel> channels, Action<FormattableString> warn)
    {
        if (Number("SamplingFrequency", warn) is { } stated && !channels.Exists(channel => Math.Abs((channel.Rate / stated) - 1) < 1e-3))
        {
            warn($"is read at {channels.Max(channel => channel.Rate)} Hz, though its sidecar states {stated} Hz. Pass --rate to choose.");
        }

        if (Table("channels", "name", "type", "units") is not { } table)
        {
            return channels;
        }

        string? Cell(TextRow row, string column) => table.Find(column) is { } index && row[index] is not ("" or "n/a") ? row[index] : null;

        var nameColumn = table.Require("name");
        var rows = channels.Select((channel, i) => RowOf(channel.Name, i, channels.Count, table, nameColumn)).ToList();
        if (channels.Where((_, i) => rows[i] is null).Select(channel => channel.Name).ToList() is [_, ..] unlisted)
        {
            warn($"has channels that {table.Name} does not list: {Wording.Quoted(unlisted)}. They were judged by their names and samples.");
        }

        return [.. channels.Zip(rows, (channel, row) =>
        {
            if (row is null)
            {
                return channel;
            }

            var unit = Cell(row, "units");
            if (unit is { Length: <= UnitWidth }
                && channel.Unit is { Length: > 0 } own
                && Plain(own) != Plain(unit)
                && Ascii.IsValid(Plain(unit)))
            {
                var used = ChannelNames.Clean(own);
                warn($"gives its samples in {used}, which was used, though {table.Name} states {ChannelNames.Clean(unit)}.");
            }

            var isBad = "bad".Equals(Cell(row, "status"), StringComparison.OrdinalIgnoreCase);
            return channel with
            {
                Name = row[nameColumn],
                Unit = channel.Unit is { Length: > 0 } ? channel.Unit : unit,
                Muscle = Cell(row, "target_muscle"),
                Kind = isBad ? ChannelKind.Other : KindOf(Cell(row, "type")) ?? channel.Kind,
                Grounds = isBad ? "marked as bad in the table of channels" : "of another type in the table of channels",
            };
        })];
    }

    /// <summary>The rows of <c>events.tsv</c>; null if there is none.</summary>
    public List<Annotation>? Events()
    {
        if (Table("events", "onset", "duration", "trial_type") is not { } table)
        {
            return null;
        }

        var onset = table.Require("onset");
        var duration = table.Find("duration");
        int?[] labels = [table.Find("trial_type"), table.Find("value"), table.Find("label", "event_type", "event")];
        string Label(TextRow row) =>
            labels.OfType<int>().Select(column => row[column]).FirstOrDefault(text => text is not ("" or "n/a")) ?? "event";

        double? Duration(TextRow row) => duration is { } column && table.Number(row, column) is > 0 and var seconds ? seconds : null;

        return [.. table.Rows.Where(row => table.Number(row, onset) is not null).Take(RecordingLimits.Annotations)
            .Select(row => new Annotation(table.Number(row, onset)!.Value, Duration(row), Label(row)))
            .OrderBy(annotation => annotation.StartSeconds)];
    }

    private static ChannelKind? KindOf(string? type) =>
        type is null ? null : ChannelVocabulary.SaysEmg(type) ? ChannelKind.Emg : ChannelKind.Other;

    private static string Plain(string unit) => unit.Replace('µ', 'u').Replace('μ', 'u').ToUpperInvariant();

    // The table lists the channels in the file's order, which settles a label that was cut short or lost its accents.
    private static TextRow? RowOf(string label, int index, int count, TextTable table, int nameColumn)
    {
        var inPlace = table.Rows.Count == count ? table.Rows[index] : null;
        if (inPlace?[nameColumn] is { } name && (name == label || name.Length > LabelWidth || !name.All(char.IsAscii)))
        {
            return inPlace;
        }

        return table.Rows.FirstOrDefault(row => row[nameColumn].Equals(label, StringComparison.OrdinalIgnoreCase));
    }

    private TextTable? Table(string suffix, params string[] columns) =>
        _files.FindLast(file => file.Name.Suffix == suffix && file.Name.Extension == ".tsv").Path is { } path
            ? TextTable.Read(path, columns)
            : null;

    private double? Number(string key, Action<FormattableString> warn)
    {
        foreach (var (path, _) in Enumerable.Reverse(_files).Where(file => file.Name is { Suffix: "emg", Extension: ".json" }))
        {
            using var file = SourceFile.Open(path);
            try
            {
                using var json = JsonDocument.Parse(
                    TextEncodings.Decode(file.ReadAtMost(0, RecordingLimits.HeadBytes)).TrimStart('\ufeff'));
                if (json.RootElement.ValueKind == JsonValueKind.Object && json.RootElement.TryGetProperty(key, out var value))
                {
                    return value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) ? number : null;
                }
            }
            catch (JsonException)
            {
                warn($"has a sidecar that is not sound JSON, {file.Name}, which was passed over.");
            }
        }

        return null;
    }
}
