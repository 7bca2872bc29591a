using EmgCluster.Analysis.Tests.Pipeline;

namespace EmgCluster.Analysis.Tests.Filtering;

public sealed class MainsTests
{
    [Theory]
    [InlineData(1000, 50, 50)]
    [InlineData(1000, 50.1, 50)]
    [InlineData(1925.93, 59.9, 60)]
    [InlineData(250, 49.9, 50)]
    [InlineData(200, 60, 60)]
    public void Hum_is_found_unaided_and_removed_down_to_the_noise(double rateHz, double hertz, int nominal)
    {
        var outcome = new MadeSignal(rateHz).Rest(6).Hum(hertz, 100).Analyze();

        Assert.Equal(nominal, outcome.Verdict.MainsHz);
        Assert.InRange(outcome.Rms(2, 6) / new MadeSignal(rateHz).Rest(6).Analyze().Rms(2, 6), 0.9, 1.2);
    }

    [Fact]
    public void Drifting_hum_is_followed_through_contractions()
    {
        var signal = new MadeSignal().Rest(2).Repeat(8, burstSeconds: 2).Change((t, x) => x + (50 * double.SinPi(2 * ((49.9 * t) + (0.1 * t * t / 30)))));

        signal.Analyze().AssertSpans(signal.Bursts, tolerance: 0.06);
    }

    [Theory]
    [InlineData(1.2)]
    [InlineData(30)]
    public void Hum_that_comes_late_is_found_and_counts_as_no_contraction(double amplitude)
    {
        var outcome = new MadeSignal().Rest(15).Hum(60, amplitude, from: 7.33).Analyze();

        Assert.Equal(60, outcome.Verdict.MainsHz);
        Assert.Empty(outcome.Contractions);
    }

    [Fact]
    public void Signal_with_no_hum_is_left_untouched()
    {
        var signal = new MadeSignal().Rest(2).Repeat(8);

        Assert.Equal(signal.Analyze(new AnalysisSettings { Mains = MainsMode.Off }).Readings, signal.Analyze().Readings);
    }

    [Theory]
    [InlineData(MainsMode.Hz50, true)]
    [InlineData(MainsMode.Hz60, false)]
    [InlineData(MainsMode.Off, false)]
    public void Only_the_frequency_that_is_set_is_removed(MainsMode mode, bool isRemoved) =>
        Assert.Equal(isRemoved, new MadeSignal().Rest(4).Hum(50, 30).Analyze(new AnalysisSettings { Mains = mode }).Rms(2, 4) < 2);
}
