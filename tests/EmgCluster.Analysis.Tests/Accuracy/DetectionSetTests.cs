using System.Text.Json;

namespace EmgCluster.Analysis.Tests.Accuracy;

/// <summary>Real bursts spliced over made noise at known times. A found span matches a true one when they share half their union.</summary>
public sealed class DetectionSetTests(ITestOutputHelper output)
{
    private static readonly Lazy<List<(string File, double[][] Truth, PublicRecording Channel)>> Set = new(() =>
    [
        .. JsonSerializer.Deserialize<Dictionary<string, double[][][]>>(File.ReadAllText(SharedData.PathOf("detection/truth.json")))!
            .SelectMany(file => file.Value.Zip(PublicRecording.Channels($"detection/{file.Key}"), (truth, channel) => (file.Key, truth, channel))),
    ]);

    [Theory]
    [InlineData("as recorded")]
    [InlineData("offset")]
    [InlineData("coarse converter")]
    [InlineData("lost packets")]
    public void Default_detector_finds_the_bursts_and_their_edges(string change)
    {
        var scores = Set.Value.Select(item => Score.Of(item.File, item.Truth, item.Channel.Changed(change).Analyze().Spans)).ToList();

        var matches = scores.SelectMany(score => score.Matches).ToList();
        var (onsetMs, offsetMs) = (MedianMs(matches.Select(match => match.Onset)), MedianMs(matches.Select(match => match.Offset)));
        output.WriteLine($"{change}: F1 {F1(scores):F3}, onset {onsetMs:F1} ms, offset {offsetMs:F1} ms");
        Assert.InRange(F1(scores), 0.99, 1);
        Assert.All(scores.GroupBy(score => score.File), file => Assert.InRange(F1([.. file]), 0.95, 1));
        Assert.InRange(onsetMs, 0, 6);
        Assert.InRange(offsetMs, 0, 10);
    }

    [Theory]
    [InlineData("times 1e-6")]
    [InlineData("times 1e3")]
    public void Gain_changes_no_count(string change) => Assert.All(Set.Value, item =>
    {
        var (usual, scaled) = (item.Channel.Analyze(), item.Channel.Changed(change).Analyze());

        Assert.Equal((usual.Count, usual.Contractions.Count), (scaled.Count, scaled.Contractions.Count));
    });

    /// <summary>A file with no true burst scores 1 only if nothing was found in it.</summary>
    private static double F1(List<Score> scores) =>
        scores.Sum(score => score.Spans) is > 0 and var spans ? 2.0 * scores.Sum(score => score.Matches.Count) / spans : 1;

    private static double MedianMs(IEnumerable<double> errors) => 1000 * MathNet.Numerics.Statistics.Statistics.Median(errors.Select(Math.Abs));

    /// <param name="Spans">The true ones and the found ones together.</param>
    private sealed record Score(string File, int Spans, List<(double Onset, double Offset)> Matches)
    {
        public static Score Of(string file, double[][] truth, List<(double Start, double End)> found) => new(file, truth.Length + found.Count,
        [
            .. truth.SelectMany(span => found
                .Where(f => Math.Min(f.End, span[1]) - Math.Max(f.Start, span[0]) >= 0.5 * (Math.Max(f.End, span[1]) - Math.Min(f.Start, span[0])))
                .Take(1)
                .Select(f => (f.Start - span[0], f.End - span[1]))),
        ]);
    }
}
