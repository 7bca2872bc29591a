using EmgCluster.Analysis;
using EmgCluster.Recordings;

namespace EmgCluster.Reports.Tables;

/// <summary>A tidy table of reports: one row for each thing, one value in each cell, and the unit in the column's name.</summary>
internal sealed class ReportTable
{
    private readonly Func<ChannelReport, IEnumerable<IEnumerable<object?>>> _rows;

    private ReportTable(string name, IReadOnlyList<string> columns, Func<ChannelReport, IEnumerable<IEnumerable<object?>>> rows)
    {
        Name = name;
        Columns = columns;
        _rows = rows;
    }

    /// <summary>Such as <c>contractions</c>.</summary>
    public string Name { get; }

    public IReadOnlyList<string> Columns { get; }

    /// <summary>A table whose rows start with their channel and its unit, which every amplitude is in.</summary>
    public static ReportTable Of<T>(
        string name,
        Func<ChannelReport, IEnumerable<T>> items,
        params (string Name, Func<T, object?> Value)[] columns) =>
        new(name, ["channel", "unit", .. columns.Select(column => column.Name)], channel =>
            items(channel).Select(item => Cells.Of(item, columns)));

    public IEnumerable<IReadOnlyList<object?>> Rows(AnalysisReport report) =>
        report.Channels.SelectMany(_rows, (channel, row) => (IReadOnlyList<object?>)[channel.Name, channel.Unit, .. row]);

    /// <summary>
    /// Adds a report's rows, each after the <paramref name="keys"/> that say whose they are, such as a file or a session.
    /// </summary>
    public void AddRows(CsvTable table, AnalysisReport report, params IReadOnlyList<object?> keys)
    {
        foreach (var row in Rows(report))
        {
            table.Row([.. keys, .. row]);
        }
    }

    /// <summary>The header and the rows of one report.</summary>
    public string ToCsv(AnalysisReport report)
    {
        var table = new CsvTable().Row(Columns);
        AddRows(table, report);
        return table.Take();
    }
}
