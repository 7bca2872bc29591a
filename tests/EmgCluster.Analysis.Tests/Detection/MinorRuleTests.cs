using EmgCluster.Analysis.Detection;

namespace EmgCluster.Analysis.Tests.Detection;

public sealed class MinorRuleTests
{
    [Fact]
    public void Under_a_quarter_of_the_strong_contractions_is_minor() =>
        Assert.Equal([false, false, false, false, true], MinorRule.Apply([Of(100), Of(100), Of(100), Of(30), Of(20)], 1000, mvc: null));

    [Fact]
    public void One_maximal_effort_does_not_make_the_exercise_minor() =>
        Assert.DoesNotContain(true, MinorRule.Apply([Of(1000), Of(100), Of(100), Of(100)], 1000, mvc: null));

    [Fact]
    public void Twitch_is_minor_where_a_hold_of_its_height_is_not() =>
        Assert.Equal([false, false, false, true], MinorRule.Apply([Of(100), Of(100), Of(40), Of(40, seconds: 0.1)], 1000, mvc: null));

    [Fact]
    public void Knock_on_the_sensor_is_minor_where_muscle_of_its_size_is_not() =>
        Assert.Equal([false, false, false, true], MinorRule.Apply([Of(100), Of(100), Of(50), Of(50) with { MedianFrequencyHz = 26 }], 1000, mvc: null));

    [Fact]
    public void Known_MVC_sets_the_cutoff_at_a_twentieth_of_itself() => Assert.Equal([false, false, true], MinorRule.Apply([Of(100), Of(6), Of(4)], 1000, mvc: 100));

    private static Contraction Of(double amplitude, double seconds = 0.5) =>
        new(0, (long)(1000 * seconds)) { RmsAmplitude = amplitude, PeakAmplitude = amplitude, MedianFrequencyHz = 80 };
}
