using System.Text;
using EmgCluster.Recordings;
using EmgCluster.Reports.Tables;
using EmgCluster.Server.Sessions;

namespace EmgCluster.Server.Review;

/// <summary>A session's tables: those of a file, with columns at the end for what only a session knows.</summary>
internal static class SessionTables
{
    public static string Of(ReportTable table, SessionReport report)
    {
        var header = table.ToCsv(report.Report with { Channels = [] });
        var lines = new StringBuilder(Extended(header, [.. ExportLabels.Columns, "device", "muscle", "side", "offset_s"]));
        foreach (var (place, channel) in report.Report.Channels.Index())
        {
            var row = report.Overview.Rows.First(each => each.Parts.Contains(place));
            var csv = table.ToCsv(report.Report with { Channels = [channel] });
            var rows = csv[(csv.IndexOf('\n', StringComparison.Ordinal) + 1)..];
            lines.Append(Extended(rows, [.. ExportLabels.Of(report), row.Device, row.Muscle, row.Side, channel.OffsetSeconds]));
        }

        return lines.ToString();
    }

    /// <summary>Its first columns are those that the laboratory commands read as events.</summary>
    public static string Markers(SessionReport report)
    {
        var table = new CsvTable().Row(["time", "label", "duration", "source", "author", .. ExportLabels.Columns]);
        foreach (var marker in report.Overview.Markers)
        {
            table.Row([marker.Seconds, marker.Label, marker.DurationSeconds, marker.Source, marker.Author, .. ExportLabels.Of(report)]);
        }

        return table.Take();
    }

    // No cell of a report's table holds a line break.
    private static string Extended(string rows, IEnumerable<object?> cells)
    {
        var ending = "," + new CsvTable().Row(cells).Take();
        return string.Concat(rows.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(row => row.TrimEnd('\r') + ending));
    }
}
