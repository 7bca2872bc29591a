using EmgCluster.Analysis.Tests.Pipeline;

namespace EmgCluster.Analysis.Tests.Quality;

public sealed class ArtifactTests
{
    [Theory]
    [InlineData(-5500, 270, ArtifactKind.Dropout)]
    [InlineData(777, 20, ArtifactKind.Dropout)]
    [InlineData(0, 100, ArtifactKind.Dropout)]
    [InlineData(0, 2000, ArtifactKind.Flat)]
    [InlineData(double.NaN, 270, ArtifactKind.Gap)]
    [InlineData(3000, 2, ArtifactKind.Spike)]
    [InlineData(3000, 5, ArtifactKind.Dropout)]
    public void Fault_at_rest_is_reported_to_the_sample_and_makes_no_contraction(double value, int length, ArtifactKind kind)
    {
        var signal = new MadeSignal().Rest(6).Repeat(1).Fill(2.0025, 2.0025 + (length / 1000.0), value);

        var outcome = signal.Analyze();

        Assert.Equal([new Artifact(2003, 2003 + length, kind)], outcome.Artifacts);
        outcome.AssertSpans(signal.Bursts);
    }

    [Fact]
    public void Dropout_within_a_contraction_neither_splits_it_nor_changes_its_amplitude()
    {
        var signal = new MadeSignal().Rest(1).Burst(3).Rest(1);
        var clean = signal.Analyze().Contractions[0];

        var outcome = signal.Fill(2, 2.27, -5500).Analyze();

        outcome.AssertSpans(signal.Bursts);
        Assert.Equal(clean.RmsAmplitude, outcome.Contractions[0].RmsAmplitude, 0.3);
        Assert.InRange(outcome.Contractions[0].PeakAmplitude, 10, 1.1 * clean.PeakAmplitude);
    }

    [Fact]
    public void Long_gap_ends_a_contraction_where_it_began() =>
        new MadeSignal().Rest(1).Burst(4).Rest(1).Fill(2, 4, double.NaN).Analyze().AssertSpans([(1, 2), (4, 5)]);

    [Fact]
    public void With_masking_off_a_dropout_is_still_reported_but_reaches_the_envelope()
    {
        var outcome = new MadeSignal().Rest(4).Fill(2, 2.27, -5500).Analyze(new AnalysisSettings { MaskArtifacts = false });

        Assert.Equal(ArtifactKind.Dropout, Assert.Single(outcome.Artifacts).Kind);
        Assert.True(outcome.At(2.03).Envelope > 100);
    }

    [Fact]
    public void Clipping_is_reported_and_the_contraction_stays()
    {
        var signal = new MadeSignal().Rest(1).Burst(3, rms: 100).Rest(1).Change((_, x) => Math.Clamp(x, -120, 120));

        var outcome = signal.Analyze();

        outcome.AssertSpans(signal.Bursts);
        Assert.Equal(ArtifactKind.Clipping, Assert.Single(outcome.Artifacts).Kind);
        Assert.Equal(SignalQuality.Clipping, outcome.At(3).Quality);
    }

    [Theory]
    [InlineData(SignalQuality.Flat)]
    [InlineData(SignalQuality.DroppingOut)]
    [InlineData(SignalQuality.Hum)]
    [InlineData(SignalQuality.Noisy)]
    public void Quality_shows_a_fault_with_advice_and_clears_after_the_cure(SignalQuality quality)
    {
        var signal = new MadeSignal().Rest(16).Change((t, x) => t is < 4 or >= 10 ? x : quality switch
        {
            SignalQuality.Flat => 0,
            SignalQuality.DroppingOut => t % 0.25 < 0.04 ? double.NaN : x,
            SignalQuality.Hum => x + (500 * (1.2 + Math.Sin(7 * t)) * double.SinPi(100 * t)),
            _ => t % 0.2 < 0.001 ? x + 500 : x,
        });

        var outcome = signal.Analyze();

        Assert.Equal((SignalQuality.Good, quality, SignalQuality.Good), (outcome.At(3.9).Quality, outcome.At(9).Quality, outcome.At(15).Quality));
        Assert.Equal(quality, outcome.Verdict.Quality);
        Assert.NotNull(outcome.Verdict.Advice);
        Assert.Empty(outcome.Contractions);
    }
}
