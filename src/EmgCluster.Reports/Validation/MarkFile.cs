using EmgCluster.Analysis;
using EmgCluster.Recordings;
using EmgCluster.Recordings.Text;
using EmgCluster.Reports.Folders;

namespace EmgCluster.Reports.Validation;

/// <summary>
/// A table of contractions that people marked: a row for each, with a start and perhaps an end or duration, a channel and a rater.
/// </summary>
internal sealed class MarkFile
{
    private static readonly string[] StartWords = ["start", "onset", "begin"];
    private static readonly string[] EndWords = ["end", "offset", "stop"];
    private static readonly string[] DurationWords = ["duration", "length"];
    private static readonly string[] ChannelHeadings = ["channel", "muscle"];
    private static readonly string[] RaterHeadings = ["rater", "annotator"];

    private readonly TextTable _table;
    private readonly RowsByFile _rowsByFile;
    private readonly TimeColumn _start;
    private readonly TimeColumn? _end;
    private readonly TimeColumn? _duration;
    private readonly int? _channel;
    private readonly int? _rater;

    /// <exception cref="RecordingException">The file is missing, or is no table of marks.</exception>
    public MarkFile(string path)
    {
        _table = TextTable.Read(
            path,
            [.. TimeColumn.Headings([.. StartWords, .. EndWords, .. DurationWords]), .. ChannelHeadings, .. RaterHeadings]);
        _rowsByFile = new RowsByFile(_table);
        if (_table.Columns.Count == 0)
        {
            (_start, _end) = ColumnsWithoutHeader(_table);
            return;
        }

        _start = TimeColumn.Find(_table, StartWords) ?? new TimeColumn(_table.Require("start"), 1);
        _end = TimeColumn.Find(_table, EndWords);
        _duration = TimeColumn.Find(_table, DurationWords);
        _channel = _table.Find(ChannelHeadings);
        _rater = _table.Find(RaterHeadings);
    }

    public string Name => _table.Name;

    /// <summary>The channels that rows name. A row that names none is for every channel.</summary>
    public IEnumerable<string> Channels =>
        _table.Rows.Select(ChannelOf).Where(name => name.Length > 0).Distinct(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Each rater's marks on a channel, under the rater's name or else the file's. None if the file speaks only of other channels.
    /// </summary>
    /// <exception cref="RecordingException">A row's times make no sense.</exception>
    public IReadOnlyList<(string Name, IEnumerable<Mark> Marks)> On(string channel, double rateHz)
    {
        var rows = _table.Rows
            .Where(row => ChannelOf(row) is var name && (name.Length == 0 || name.Equals(channel, StringComparison.OrdinalIgnoreCase)))
            .ToList();
        if (rows.Count == 0)
        {
            return _table.Rows.Count == 0 ? [(Name, [])] : [];
        }

        // A row of dashes, as under a header, is no rater of its own.
        bool Counts(TextRow row) => RaterOf(row) != Name || ChannelOf(row).Length > 0 || rows.Count == 1 || Read(row, rateHz) is not null;
        var byRater = rows.Where(Counts).ToLookup(RaterOf, StringComparer.OrdinalIgnoreCase);
        return [.. byRater.Select(rater => (rater.Key, rater.Select(row => Read(row, rateHz)).OfType<Mark>().ToList().AsEnumerable()))];
    }

    /// <summary>
    /// One rater's marks on a recording, to take the place of the detector's. Null if the table speaks only of other recordings.
    /// </summary>
    /// <exception cref="RecordingException">They are of several raters.</exception>
    public MarkSet? Corrections(FileTask task)
    {
        var rows = _rowsByFile.Of(task);
        var raters = rows.Select(RaterOf).Where(rater => rater != Name).Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        if (raters.Count > 1)
        {
            throw new RecordingException(
                $"{Name} has marks by {string.Join(" and ", raters)}. Keep one rater's, or compare them with --annotations.");
        }

        var byChannel = rows.ToLookup(ChannelOf, StringComparer.OrdinalIgnoreCase);
        var minor = _table.Find("minor");
        IEnumerable<CorrectedMark>? On(ChannelInfo channel)
        {
            var own = byChannel[channel.Name].Concat(byChannel[""]).ToList();
            var isUnmarked = own.Count == 0 && rows.Count > 0;
            return isUnmarked ? null : own.Select(row => Correction(row, channel.Rate, minor)).OfType<CorrectedMark>();
        }

        var named = byChannel.Select(group => group.Key).Where(name => name.Length > 0).ToList();
        return rows.Count == 0 && _rowsByFile.NamesFiles ? null : new MarkSet(Name, raters.FirstOrDefault(), named, On);
    }

    private static (TimeColumn Start, TimeColumn? End) ColumnsWithoutHeader(TextTable table)
    {
        if (table.Rows.All(row => row.Cells.Length <= 2 && row.Cells.All(cell => cell.All(char.IsAsciiDigit))))
        {
            throw new RecordingException(
                $"{table.Name} has no header, and nothing else to show that it holds times in seconds. "
                + "Put a header such as start,end above the marks.");
        }

        return (new TimeColumn(0, 1), table.Rows.Any(row => TextNumbers.IsValue(row[1])) ? new TimeColumn(1, 1) : null);
    }

    private string ChannelOf(TextRow row) => _channel is { } column ? row[column] : "";

    private string RaterOf(TextRow row) => _rater is { } column && row[column].Length > 0 ? row[column] : Name;

    /// <summary>Null for a row without times, which says that a rater looked at a channel and saw nothing.</summary>
    private Mark? Read(TextRow row, double rateHz)
    {
        var start = _start.Read(_table, row, rateHz);
        var end = _end?.Read(_table, row, rateHz) ?? start + _duration?.Read(_table, row, rateHz);
        return start switch
        {
            null when end is null => null,
            null => throw Wrong(row, "has an end but no start. Fill in the start"),
            < 0 => throw Wrong(row, "starts before the recording. Count time from its first sample"),
            _ when end < start => throw Wrong(row, "ends before it starts. Correct it or, if the column holds durations, call it duration"),
            { } seconds => new Mark(seconds, end > seconds ? end : null),
        };
    }

    private CorrectedMark? Correction(TextRow row, double rateHz, int? minorColumn)
    {
        bool? minor = (minorColumn is { } column ? row[column].ToUpperInvariant() : "") switch
        {
            "" => null,
            "TRUE" or "YES" or "1" or "WAHR" or "VRAI" => true,
            "FALSE" or "NO" or "0" or "FALSCH" or "FAUX" => false,
            _ => throw Wrong(row, "has neither true nor false under minor. Give one, or leave the cell empty"),
        };
        return Read(row, rateHz) is { } mark
            ? new CorrectedMark(mark.StartSeconds, mark.EndSeconds ?? throw Wrong(row, "has no end. Give each an end or a duration"), minor)
            : null;
    }

    private RecordingException Wrong(TextRow row, string problem) =>
        new(FormattableString.Invariant($"{Name}, line {row.Line}: the mark {problem}."));
}
