namespace EmgCluster.Analysis.Tests.Settings;

public class AnalysisSettingsTests
{
    [Theory]
    [InlineData("""{"detector": "mvc"}""", "needs an MVC")]
    [InlineData("""{"detector": "mvc", "mvc": 1, "thresholdPercent": 50}""", "from 10 to 40 for the mvc detector")]
    [InlineData("""{"detector": "adaptive", "minimumSeconds": 0.1}""", "from 0.2 to 2")]
    [InlineData("""{"thresholdPercent": 10}""", "finds its own threshold")]
    [InlineData("""{"highPassHz": 150, "lowPassHz": 200}""", "too narrow")]
    [InlineData("""{"channels": {"a": {"mvc": -1}}}""", "channels.a.mvc is -1")]
    [InlineData("""{"grading": {"peakThreshold": 1, "mediumPeaksPerSecond": 9, "strongPeaksPerSecond": 8}}""", "must be more than")]
    public void Validate_names_what_is_out_of_range(string json, string expected) =>
        Assert.Contains(expected, Assert.Throws<AnalysisException>(AnalysisJson.ReadSettings(json).Validate).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(DetectorKind.Adaptive)]
    [InlineData(DetectorKind.Peak)]
    [InlineData(DetectorKind.Dual)]
    [InlineData(DetectorKind.Hold)]
    public void Whole_recording_detector_is_refused_live(DetectorKind detector) =>
        Assert.Contains("cannot run live", Assert.Throws<AnalysisException>(new AnalysisSettings { Detector = detector }.ValidateLive).Message, StringComparison.Ordinal);

    [Fact]
    public void Channel_with_its_own_MVC_does_not_borrow_the_common_grading()
    {
        var settings = new AnalysisSettings { Mvc = new(1), Grading = new(1, 2, 3) }.WithChannel("Left", new ChannelSettings(new MvcReference(5)));

        Assert.Equal(settings with { Mvc = new(5), Grading = null, Channels = null }, settings.ForChannel("LEFT"));
        Assert.Equal(settings with { Channels = null }, settings.ForChannel("right"));
    }
}
