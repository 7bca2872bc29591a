using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;
using EmgCluster.Recordings.Text;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Validation;
using static System.FormattableString;

namespace EmgCluster.Reports.Events;

/// <summary>
/// A table of events: a row for each, with a time and a label; or a column of times for each label, such as touchdown and liftoff.
/// </summary>
internal sealed class EventFile
{
    private const string Unlabelled = "event";

    private static readonly string[] TimeWords = ["time", "onset", "start", "latency"];
    private static readonly string[] LabelHeadings =
        ["label", "event", "name", "trial_type", "marker", "description", "text", "code", "value", "type"];
    private static readonly string[] SideHeadings = ["side", "context"];

    private readonly TextTable _table;
    private readonly RowsByFile _rows;
    private readonly TimeColumn? _duration;
    private readonly int? _side;

    /// <summary>Each column of times, and the label that it gives; null for one whose label is in the row.</summary>
    private readonly List<(TimeColumn Time, string? Label)> _times;
    private readonly int? _label;

    /// <exception cref="RecordingException">The file is missing, or is no table of events.</exception>
    public EventFile(string path)
    {
        _table = TextTable.Read(path, [.. TimeColumn.Headings(TimeWords), .. LabelHeadings, "sample", "duration", "file"]);
        _rows = new RowsByFile(_table);
        _label = _table.Columns.Count == 0 ? 1 : _table.Find(LabelHeadings);
        _side = _table.Find(SideHeadings);
        _duration = TimeColumn.Find(_table, "duration");
        var time = FindTime(_table);
        if (time is not null)
        {
            _times = [(time, null)];
        }
        else
        {
            _times = _label is null ? [.. ColumnsOfTimes()] : [];
        }

        if (_times.Count == 0)
        {
            _table.Require("time");
        }
    }

    /// <param name="originSeconds">What the table's clock reads at the first sample; null to work it out.</param>
    /// <exception cref="RecordingException">A time makes no sense, or none lies within the recording.</exception>
    public List<TrialEvent> For(FileTask task, double? originSeconds, List<string> notes)
    {
        var recording = task.Recording;
        var rate = recording.Channels.Max(channel => channel.Rate);
        var seconds = recording.Channels.Max(channel => channel.Seconds);
        var rows = _rows.Of(task);
        var stated = rows.SelectMany(row => Read(row, rate)).ToList();
        var timeless = rows.Where(row => row.Cells.Any(cell => cell.Any(char.IsLetterOrDigit)) && !Read(row, rate).Any()).ToList();
        if (timeless is [var first, ..])
        {
            notes.Add(Invariant($"{_table.Name} has {Wording.Count(timeless.Count, "row")} with no time, first at line {first.Line}. ")
                + "Such rows were left out.");
        }

        int Within(double origin) => stated.Count(found => found.Seconds >= origin && found.Seconds <= origin + seconds);

        // Our own table of events counts from the first sample, as does one of samples.
        var mayShareClock = _table.Find("start_s") is null && _times[0].Time.Seconds is not null;
        var stamp = Math.Round(recording.FirstStampSeconds, 9);
        var origin = originSeconds ?? (mayShareClock && Within(stamp) >= Within(0) ? stamp : 0);
        if (originSeconds is null && origin != 0 && stated.Count > 0)
        {
            notes.Add(Invariant($"The times in {_table.Name} were taken to be on the recording's time column, ")
                + Invariant($"which starts at {origin} s. If they count from its first sample, pass --events-origin 0."));
        }

        if (stated.Count > 0 && Within(origin) == 0)
        {
            throw new RecordingException(
                Invariant($"No event of {_table.Name} lies within the {seconds:0.##} s of {recording.Name}. If its times are not seconds ")
                + "from the first sample, name their unit in the heading, as in time_ms, or pass --events-origin.");
        }

        if (stated.Count == 0 || Within(origin) < stated.Count)
        {
            notes.Add(stated.Count == 0
                ? $"{_table.Name} has no event for {task.Path}."
                : Invariant($"Events of {_table.Name} that lie outside the recording were left out: {stated.Count - Within(origin)}."));
        }

        return [.. stated.Select(found => found with { Seconds = Math.Round(found.Seconds - origin, 9) })
            .Where(found => found.Seconds >= 0 && found.Seconds <= seconds)];
    }

    private static TimeColumn? FindTime(TextTable table)
    {
        if (table.Columns.Count == 0)
        {
            return new TimeColumn(0, 1);
        }

        return TimeColumn.Find(table, TimeWords) ?? (table.Find("sample") is { } sample ? new TimeColumn(sample, null) : null);
    }

    private IEnumerable<(TimeColumn, string?)> ColumnsOfTimes() => _table.Columns.Index()
        .Where(column => column.Item.Length > 0 && column.Index != _table.Find("file")
            && _table.Rows.Any(row => TextNumbers.IsValue(row[column.Index])))
        .Select(column => (new TimeColumn(column.Index, 1), (string?)column.Item));

    private IEnumerable<TrialEvent> Read(TextRow row, double rateHz)
    {
        foreach (var (time, heading) in _times)
        {
            var label = heading ?? (_label is { } column && row[column].Length > 0 ? row[column] : Unlabelled);
            if (time.Read(_table, row, rateHz) is { } seconds)
            {
                var duration = _duration?.Read(_table, row, rateHz);
                yield return new TrialEvent(
                    seconds, _side is { } side ? $"{row[side]} {label}".Trim() : label, duration > 0 ? duration : null);
            }
        }
    }
}
