using System.Text.Json;
using EmgCluster.Analysis;
using EmgCluster.Recordings;
using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Reports.Tests.Analyzing;

public class RecordingAnalyzerTests
{
    private const string WithDropouts = "rehab/Ghostly_Emg_20230321_17-50-17-0881.c3d";

    private static readonly SimulationOptions Exercise = new() { Repetitions = 3, HoldSeconds = 0.8, RestSeconds = 8, LeadInSeconds = 6, DropoutsPerMinute = 0 };

    public static TheoryData<DetectorKind> Detectors => [.. Enum.GetValues<DetectorKind>()];

    public static TheoryData<DetectorKind> CausalDetectors => [DetectorKind.Auto, DetectorKind.Mvc, DetectorKind.AdaptiveCausal];

    [Theory]
    [InlineData(DetectorKind.Peak)]
    [InlineData(DetectorKind.Dual)]
    [InlineData(DetectorKind.Adaptive)]
    public void Whole_recording_detector_finds_the_repetitions_and_no_dropout(DetectorKind detector)
    {
        var options = Exercise with { Faults = [new(SimulatedFaultKind.Dropout, 10, 10.6)] };

        var channel = RecordingAnalyzer.Analyze(Recording(options), new AnalysisSettings { Detector = detector }).Channels[0];

        var truth = new EmgSimulator(options).Truth.Repetitions.ToList();
        Assert.Equal(truth.Count, channel.ContractionCount);
        Assert.All(truth.Zip(channel.Contractions), pair =>
        {
            Assert.Equal(pair.First.StartSeconds, pair.Second.StartSeconds, 0.15);
            Assert.Equal(pair.First.EndSeconds, pair.Second.EndSeconds, 0.15);
            Assert.InRange(pair.Second.RmsAmplitude, 200, 400);
        });
    }

    [Fact]
    public void Dual_takes_its_timing_from_an_activated_channel_of_another_rate()
    {
        var raw = EmgSimulator.Generate(Exercise);
        var activated = Enumerable.Range(0, raw.Length / 2).Select(n => n is >= 1000 and < 1500 ? 1f : 0).ToArray();
        using var recording = new MemoryRecording([(new("CH1 Raw", "uV", 1000, 0, ChannelKind.Emg), raw), (new("CH1 activated", null, 500, 0, ChannelKind.Timing), activated)]);

        var report = RecordingAnalyzer.Analyze(recording, new AnalysisSettings { Detector = DetectorKind.Dual });

        var contraction = Assert.Single(Assert.Single(report.Channels).Contractions);
        Assert.Equal(2, contraction.StartSeconds, 0.05);
        Assert.Equal(3, contraction.EndSeconds, 0.05);
        Assert.Empty(report.Notes);
    }

    [Fact]
    public void Dual_without_an_activated_channel_says_that_it_fell_back() =>
        Assert.Contains("peak detector was used", Assert.Single(RecordingAnalyzer.Analyze(Recording(Exercise), new AnalysisSettings { Detector = DetectorKind.Dual }).Notes), StringComparison.Ordinal);

    [Fact]
    public void Dual_as_published_gives_the_published_18_and_8()
    {
        using var recording = Recordings.Recording.Open(SharedData.PathOf(WithDropouts));

        var report = RecordingAnalyzer.Analyze(recording, new AnalysisSettings { Detector = DetectorKind.Dual, GapSeconds = 0.2, MaskArtifacts = false });

        Assert.Equal([18, 8], report.Channels.Select(channel => channel.ContractionCount));
    }

    [Theory]
    [InlineData(DetectorKind.Dual)]
    [InlineData(DetectorKind.Peak)]
    public void Real_dropouts_make_no_contraction_when_masked(DetectorKind detector)
    {
        using var recording = Recordings.Recording.Open(SharedData.PathOf(WithDropouts));

        var channel = RecordingAnalyzer.Analyze(recording, new AnalysisSettings { Detector = detector, GapSeconds = 0.2 }, ["CH1 Raw"]).Channels[0];

        var dropouts = channel.Artifacts.Where(artifact => artifact.Kind == ArtifactKind.Dropout).ToList();
        Assert.Equal(6, dropouts.Count);
        Assert.True(channel.ContractionCount >= 16);
        Assert.DoesNotContain(channel.Contractions, c => dropouts.Exists(d => c.StartSeconds > d.StartSeconds - 0.1 && c.EndSeconds < d.EndSeconds + 0.1));
    }

    [Theory]
    [MemberData(nameof(CausalDetectors))]
    public void Report_equals_that_of_a_live_stream_restored_after_every_frame(DetectorKind detector)
    {
        var settings = new AnalysisSettings { Detector = detector, Mvc = new(600), Tracker = TrackerKind.Published };
        var options = Exercise with { RestSeconds = 4, DropoutsPerMinute = 6, HumMicrovolts = 20 };
        var (pipeline, sink) = (new ChannelPipeline(options.RateHz, settings), new FindingCollector());
        foreach (var frame in EmgSimulator.Generate(options).Chunk(97))
        {
            pipeline.Process(frame, sink);
            pipeline = ChannelPipeline.Restore(pipeline.Save(), settings);
        }

        pipeline.Complete(sink);
        var stored = sink.Findings.Select(AnalysisJson.Serialize).Select(AnalysisJson.ReadFinding);
        var live = AnalysisReport.Create(settings, [ChannelReport.Build("biceps", "uV", options.RateHz, pipeline.Position, settings, stored)]);

        Assert.NotEmpty(live.Channels[0].Contractions);
        Assert.Equal(AnalysisJson.Serialize(live), AnalysisJson.Serialize(RecordingAnalyzer.Analyze(Recording(options), settings)));
    }

    [Theory]
    [MemberData(nameof(Detectors))]
    public void Flat_lost_and_tiny_inputs_give_no_contraction_and_a_reason(DetectorKind detector)
    {
        using var recording = new MemoryRecording(1000, null, ("zero", new float[5000]), ("level", Filled(3)), ("lost", Filled(float.NaN)), ("infinite", Filled(float.PositiveInfinity)), ("one", [1]), ("none", []));

        var report = RecordingAnalyzer.Analyze(recording, new AnalysisSettings { Detector = detector, Mvc = new(1), Tracker = TrackerKind.Published });

        Assert.Equal(6, report.Channels.Count);
        Assert.All(report.Channels, channel => Assert.Equal((0, true), (channel.Contractions.Count, channel.Notes.Count > 0)));
        AssertAllFinite(report);
    }

    [Theory]
    [MemberData(nameof(Detectors))]
    public void Input_at_200_Hz_gives_contractions_without_frequencies(DetectorKind detector)
    {
        var report = RecordingAnalyzer.Analyze(Recording(Exercise with { RateHz = 200, HoldSeconds = 1.2 }), new AnalysisSettings { Detector = detector, Mvc = new(400) });

        Assert.NotEmpty(report.Channels[0].Contractions);
        Assert.All(report.Channels[0].Contractions, contraction => Assert.Null(contraction.MedianFrequencyHz));
        Assert.Contains(report.Channels[0].Notes, note => note.Contains("band was lowered", StringComparison.Ordinal));
        AssertAllFinite(report);
    }

    [Fact]
    public void Channel_without_the_MVC_that_its_detector_needs_is_named()
    {
        var settings = new AnalysisSettings { Detector = DetectorKind.Mvc }.WithChannel("triceps", new ChannelSettings(new MvcReference(1)));

        Assert.StartsWith("Channel \"biceps\": The mvc detector needs", Assert.Throws<AnalysisException>(() => RecordingAnalyzer.Analyze(Recording(Exercise), settings)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Reference_for_a_misspelt_channel_is_noted()
    {
        var settings = AnalysisSettings.Default.WithChannel("bicpes", new ChannelSettings(new MvcReference(1)));

        Assert.Contains("no channel \"bicpes\"", Assert.Single(RecordingAnalyzer.Analyze(Recording(Exercise), settings).Notes), StringComparison.Ordinal);
    }

    private static MemoryRecording Recording(SimulationOptions options) => new(options.RateHz, "uV", ("biceps", EmgSimulator.Generate(options)));

    private static float[] Filled(float value) => [.. Enumerable.Repeat(value, 5000)];

    // Unlike the product's own options, these throw on a number that is not finite.
    private static void AssertAllFinite(AnalysisReport report) => Assert.DoesNotContain("NaN", JsonSerializer.Serialize(report), StringComparison.Ordinal);
}
