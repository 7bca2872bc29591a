using System.Globalization;
using System.Text;
using EmgCluster.Analysis;
using EmgCluster.Recordings;

namespace EmgCluster.Reports.Tests.Analyzing;

public class SeriesWriterTests
{
    [Theory]
    [InlineData(200)]
    [InlineData(990)]
    [InlineData(1925.93)]
    public void There_is_a_row_for_every_whole_10_ms(double rateHz)
    {
        var rows = Series(AnalysisSettings.Default, Noise("a", rateHz, 3.007));

        Assert.Equal(["time_s", "a.envelope", "a.level", "a.peakRate"], rows[0]);
        Assert.Equal(Enumerable.Range(1, 300).Select(row => (row / 100.0).ToString("F2", CultureInfo.InvariantCulture)), rows.Skip(1).Select(row => row[0]));
        Assert.All(rows.Skip(1), row => Assert.DoesNotContain("", row));
    }

    [Theory]
    [InlineData(DetectorKind.Auto)]
    [InlineData(DetectorKind.Peak)]
    public void Envelope_and_level_are_in_the_unit_of_the_source(DetectorKind detector)
    {
        var rows = Series(new AnalysisSettings { Detector = detector }, Noise("a", 1000, 5)).Skip(100).ToList();

        // The band passes 86% of white noise's power at this rate.
        var expected = 100 * Math.Sqrt(0.86 / 3);
        Assert.All([1, 2], column => Assert.Equal(expected, rows.Average(row => double.Parse(row[column], CultureInfo.InvariantCulture)), 0.1 * expected));
    }

    [Fact]
    public void Cells_are_empty_in_a_gap_and_after_a_channel_has_ended()
    {
        var gappy = Noise("long", 2000, 30);
        gappy.Samples.AsSpan(4000, 40_000).Fill(float.NaN);

        var rows = Series(AnalysisSettings.Default, Noise("short", 500, 5), gappy);

        Assert.Equal(3001, rows.Count);
        Assert.Equal([(true, true), (true, false), (false, false), (false, true)], ((int[])[150, 500, 2000, 3000]).Select(row => (rows[row][1] != "", rows[row][4] != "")));
    }

    [Fact]
    public void Name_cannot_become_a_formula() => Assert.Equal("'=1+1.envelope", Series(AnalysisSettings.Default, Noise("=1+1", 1000, 0.1))[0][1]);

    private static (ChannelInfo Info, float[] Samples) Noise(string name, double rateHz, double seconds)
    {
        var random = new Random(1);
        return (new ChannelInfo(name, "uV", rateHz, 0, ChannelKind.Emg), [.. Enumerable.Range(0, (int)(rateHz * seconds)).Select(_ => 100 * ((2 * random.NextSingle()) - 1))]);
    }

    private static List<string[]> Series(AnalysisSettings settings, params (ChannelInfo, float[])[] channels)
    {
        using var recording = new MemoryRecording(channels);
        using var output = new MemoryStream();
        var writer = new SeriesWriter(output, recording.Channels);
        RecordingAnalyzer.Analyze(recording, settings, observers: writer.Observers);
        writer.Finish();
        return [.. Encoding.UTF8.GetString(output.ToArray()).TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
    }
}
