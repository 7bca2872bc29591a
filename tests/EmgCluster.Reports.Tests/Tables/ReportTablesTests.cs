using System.Globalization;
using EmgCluster.Analysis;
using EmgCluster.Recordings;
using EmgCluster.Recordings.Simulation;
using EmgCluster.Reports.Tables;

namespace EmgCluster.Reports.Tests.Tables;

public sealed class ReportTablesTests
{
    private static readonly float[] Samples = [.. EmgSimulator.Generate(new SimulationOptions { Repetitions = 3, Faults = [new(SimulatedFaultKind.Dropout, 4.5, 5)] })];

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("<b>", "<b>")]
    [InlineData("a,\"b\";=1", "\"a,\"\"b\"\";=1\"")]
    public void Name_and_unit_stay_text_in_every_table(string text, string cell)
    {
        var report = Analyze(text, text);

        Assert.All(ReportTables.All, table => Assert.StartsWith($"{cell},{cell},", table.ToCsv(report).Split('\n')[1], StringComparison.Ordinal));
    }

    [Fact]
    public void Contractions_are_the_report_s_under_a_German_locale()
    {
        var report = Analyze("biceps", "uV");
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");

        var rows = ReportTables.Contractions.ToCsv(report).TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();

        Assert.Equal(["channel", "unit", "contraction", "start_s", "end_s"], rows[0][..5]);
        Assert.All(rows, row => Assert.Equal(rows[0].Length, row.Length));
        Assert.Equal(report.Channels[0].Contractions.Select(c => Math.Round(c.StartSeconds, 3)), rows.Skip(1).Select(row => double.Parse(row[3], CultureInfo.InvariantCulture)));
    }

    private static AnalysisReport Analyze(string name, string unit) => RecordingAnalyzer.Analyze(new MemoryRecording(1000, unit, (name, Samples)), new AnalysisSettings());
}
