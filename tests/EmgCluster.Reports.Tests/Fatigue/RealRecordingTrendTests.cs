using EmgCluster.Analysis;
using EmgCluster.Analysis.Fatigue;
using EmgCluster.Recordings;
using EmgCluster.Reports.Fatigue;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EmgCluster.Reports.Tests.Fatigue;

public sealed class RealRecordingTrendTests
{
    [Fact]
    public void Repeated_contractions_fall_from_about_73_to_55_hz()
    {
        var report = Assert.Single(Analyze("plux_repeated.csv"));

        var set = Assert.Single(report.Sets);
        Assert.Equal((FatigueTrend.Falling, 30), (report.Trend, set.Repetitions.Count));
        Assert.Equal(73, set.Repetitions.Take(3).Average(r => r.MedianFrequencyHz!.Value), 3.0);
        Assert.Equal(55, set.Repetitions.TakeLast(3).Average(r => r.MedianFrequencyHz!.Value), 3.0);

        // The fall steepens, so a line ends above the last repetitions. These are its ends by SciPy's Welch spectra and least squares.
        Assert.Equal(75.7, set.Trend.StartHz!.Value, 2.0);
        Assert.Equal(59.0, set.Trend.EndHz!.Value, 2.0);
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

    [Theory]
    [InlineData("leg_press_s2.csv", 25)]
    [InlineData("leg_press_s19.csv", 40)]
    public void Both_forms_count_the_same_presses_in_each_knee_extensor(string file, int presses)
    {
        string[] extensors = ["rectus*", "vastus*"];
        using var recording = Recording.Open(SharedData.PathOf("fatigue/" + file));
        using var chosen = ChannelSelection.Select(recording, extensors);

        var whole = new FatiguePredictor(AnalysisSettings.Default, new PeakRule()).Predict(chosen).Channels.Select(channel => channel.Fatigue);

        Assert.All(whole.Concat(Analyze(file, extensors)), report => Assert.InRange(Assert.Single(report.Sets).Repetitions.Count, presses - 1, presses + 3));
    }

    [Theory]
    [InlineData("plux_repeated.csv", "*", FatigueTrend.Falling, 30)]
    [InlineData("leg_press_s19.csv", "rectus*", FatigueTrend.Falling, 40)]
    [InlineData("leg_press_s2.csv", "vastus lat*", FatigueTrend.Steady, 26)]
    [InlineData("sustained_lvm.txt", "*", FatigueTrend.Steady, 29)]
    [InlineData("biceps_hold_20lb.txt", "1", FatigueTrend.Steady, 31)]
    public void Trend_and_count_survive_another_rate_gain_or_start_and_added_noise_or_hum(string file, string channel, FatigueTrend trend, int count)
    {
        using var recording = Recording.Open(SharedData.PathOf("fatigue/" + file), new RecordingOptions { FallbackRate = 1000 });
        using var chosen = ChannelSelection.Select(recording, [channel]);
        var (samples, random) = (chosen.ReadChannel(0), new Random(1));
        var deviation = (float)samples.StandardDeviation();
        (double RateHz, IEnumerable<float> Samples)[] changed =
        [
            (500, samples.Chunk(2).Select(pair => pair.Average())),
            (1000, samples.Select(x => x * -1e-6f)),
            (1000, samples.Skip(1700)),
            (1000, samples.Select(x => x + (float)Normal.Sample(random, 0, deviation / 10))),
            (1000, samples.Select((x, i) => x + (deviation * (float)double.SinPi(2 * 50.05 * i / 1000)))),
        ];

        Assert.All(changed, change =>
        {
            using var copy = new MemoryRecording(change.RateHz, null, ("emg", [.. change.Samples]));
            var report = RecordingAnalyzer.Analyze(copy, AnalysisSettings.Default).Channels[0].Fatigue;
            Assert.Equal(trend, report.Trend);
            Assert.InRange(report.Sets.Max(set => set.Repetitions.Count), count - 3, count + 3);
        });
    }

    private static List<FatigueReport> Analyze(string file, params string[] channels)
    {
        using var recording = Recording.Open(SharedData.PathOf("fatigue/" + file), new RecordingOptions { FallbackRate = 1000 });
        return [.. RecordingAnalyzer.Analyze(recording, AnalysisSettings.Default, channels).Channels.Select(channel => channel.Fatigue)];
    }
}
