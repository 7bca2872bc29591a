using EmgCluster.Analysis;
using EmgCluster.Recordings;

namespace EmgCluster.Reports.Tests.Fatigue;

public sealed class RealRecordingTrendTests
{
    [Fact]
    public void Repeated_contractions_fall_from_about_73_to_55_hz()
    {
        var report = Assert.Single(Analyze("plux_repeated.csv"));

        var set = Assert.Single(report.Sets);
        Assert.Equal((FatigueTrend.Falling, 30), (report.Trend, set.Repetitions.Count));
        Assert.Equal(73, set.Trend.StartHz!.Value, 3.0);
        Assert.Equal(55, set.Trend.EndHz!.Value, 3.0);
        Assert.True(set.Trend is { RmsChangePercent: > 10, DimitrovChangePercent: > 50, SlopeHighHzPerSecond: < 0 });
    }

    [Fact]
    public void Leg_press_that_never_rests_is_cut_into_its_repetitions_and_falls()
    {
        var report = Assert.Single(Analyze("leg_press_s19.csv", "rectus*"));

        Assert.Equal(FatigueTrend.Falling, report.Trend);
        Assert.InRange(Assert.Single(report.Sets).Repetitions.Count, 36, 42);
    }

    [Theory]
    [InlineData("leg_press_s2.csv", "*")]
    [InlineData("sustained_lvm.txt", "*")]
    [InlineData("biceps_hold_20lb.txt", "1")]
    public void Recording_without_a_fall_neither_falls_nor_alerts(string file, string channels) => Assert.All(Analyze(file, channels), report =>
    {
        Assert.Equal(FatigueTrend.Steady, report.Trend);
        Assert.Empty(report.Alerts);
    });

    private static List<FatigueReport> Analyze(string file, params string[] channels)
    {
        using var recording = Recording.Open(SharedData.PathOf("fatigue/" + file), new RecordingOptions { FallbackRate = 1000 });
        return [.. RecordingAnalyzer.Analyze(recording, AnalysisSettings.Default, channels).Channels.Select(channel => channel.Fatigue)];
    }
}
