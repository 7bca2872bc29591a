namespace EmgCluster.Analysis.Tests.Accuracy;

public sealed class RealRecordingTests(ITestOutputHelper output)
{
    private const string WithDropouts = "rehab/Ghostly_Emg_20230321_17-50-17-0881.c3d";

    private static readonly string[] Changes = ["as recorded", "times 1e-6", "offset", "coarse converter", "hum", "lost packets", "more noise"];

    /// <summary>The rehab counts are those of the device's own timing channel, which is a second opinion and not the truth.</summary>
    [Theory]
    [InlineData("onset/plux_9_bursts.csv", 0, 9, 0)]
    [InlineData("onset/emggo_56_bursts.csv", 0, 56, 1)]
    [InlineData("fatigue/plux_repeated.csv", 0, 30, 0)]
    [InlineData("fatigue/sustained_lvm.txt", 0, 1, 0)]
    [InlineData("c3d/mega_isokinetic_emg_torque.c3d", 0, 9, 0)]
    [InlineData("rehab/Ghostly_Emg_20230321_17-23-09-0409.c3d", 0, 15, 3)]
    [InlineData("rehab/Ghostly_Emg_20230321_17-23-09-0409.c3d", 1, 11, 3)]
    [InlineData("rehab/Ghostly_Emg_20230321_17-28-14-0160.c3d", 0, 17, 3)]
    [InlineData("rehab/Ghostly_Emg_20230321_17-28-14-0160.c3d", 1, 6, 3)]
    [InlineData(WithDropouts, 0, 18, 3)]
    [InlineData(WithDropouts, 1, 8, 3)]
    public void Count_is_the_known_one_as_recorded_and_when_the_signal_is_spoiled(string path, int channel, int expected, int tolerance)
    {
        var recording = PublicRecording.Channels(path)[channel];

        var counts = Array.ConvertAll(Changes, change => recording.Changed(change).Analyze().Count);

        output.WriteLine($"{path}, channel {channel + 1}: expected {expected}; {string.Join(", ", Changes.Zip(counts, (change, count) => $"{change} {count}"))}");
        Assert.All(counts, count => Assert.InRange(count, expected - tolerance, expected + tolerance));
    }

    [Theory]
    [InlineData("onset/tenan_surface_S03_a1.csv", 0.941488)]
    [InlineData("onset/tenan_surface_S16_l3.csv", 0.287516)]
    public void Onset_is_within_15_ms_of_the_human_label(string path, double label)
    {
        var onset = PublicRecording.Channels(path)[0].Analyze().Spans[0].Start;

        output.WriteLine($"{path}: {1000 * (onset - label):F1} ms");
        Assert.Equal(label, onset, 0.015);
    }

    [Fact]
    public void Six_dropouts_are_artifacts_and_none_makes_a_contraction()
    {
        var recording = PublicRecording.Channels(WithDropouts)[0];

        var outcome = recording.Analyze();

        Assert.Equal([18.182, 20.288, 22.03, 24.091, 104.545, 106.742], outcome.Artifacts.Select(artifact => Math.Round(artifact.Start / 990.0, 3)));
        Assert.All(outcome.Artifacts, artifact => Assert.Equal((ArtifactKind.Dropout, 270), (artifact.Kind, artifact.End - artifact.Start)));

        // Two of them have real activity on both sides. The rail's steps must add nothing to what lost samples give.
        var lost = recording.Samples.ToArray();
        outcome.Artifacts.ForEach(artifact => lost.AsSpan((int)artifact.Start, 270).Fill(float.NaN));
        Assert.Equal((recording with { Samples = lost }).Analyze().Contractions, outcome.Contractions);
        Assert.All(outcome.Artifacts, artifact => Assert.DoesNotContain(outcome.Contractions, c => c.Start > artifact.Start - 100 && c.Start < artifact.End + 100));
    }

    [Fact]
    public void Swamped_channel_is_bad_and_the_usable_ones_are_not()
    {
        Assert.True(PublicRecording.Channels("rehab/Ghostly_Emg_20231004_13-18-43-0464.c3d")[0].Analyze().Verdict.IsBad);
        Assert.All(PublicRecording.Channels(WithDropouts), channel => Assert.False(channel.Analyze().Verdict.IsBad));
    }

    [Fact]
    public void Bursts_of_interference_are_reported_and_the_clean_ends_are_not()
    {
        var outcome = PublicRecording.Channels("graded/noise_50hz_electrode_fault.csv")[0].Analyze();

        Assert.All(outcome.Artifacts, artifact => Assert.True(artifact is { Kind: ArtifactKind.Hum, Start: >= 7000, End: <= 21_500 }));
        Assert.InRange(outcome.Artifacts.Sum(artifact => artifact.End - artifact.Start), 9000, 13_000);
        Assert.DoesNotContain(outcome.Contractions, contraction => contraction.RmsAmplitude > 1000);
        Assert.Equal(SignalQuality.Hum, outcome.Verdict.Quality);
    }
}
