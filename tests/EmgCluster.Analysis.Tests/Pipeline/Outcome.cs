namespace EmgCluster.Analysis.Tests.Pipeline;

/// <summary>Everything that a pipeline gave.</summary>
internal sealed class Outcome(double rateHz, AnalysisSettings? settings = null) : IPassiveSink
{
    public List<Finding> Findings { get; } = [];

    public List<Reading> Readings { get; } = [];

    public List<Contraction> Contractions => [.. Findings.OfType<Contraction>()];

    public List<(double Start, double End)> Spans => Contractions.ConvertAll(contraction => (contraction.Start / rateHz, contraction.End / rateHz));

    public List<Artifact> Artifacts => [.. Findings.OfType<Artifact>()];

    /// <summary>The contractions that are not minor.</summary>
    public int Count => Report().ContractionCount;

    public QualityVerdict Verdict => QualityRules.Judge(Findings.OfType<QualityChange>(), Readings[^1].Position);

    public static Outcome Of(float[] samples, double rateHz, AnalysisSettings? settings = null)
    {
        var (pipeline, outcome) = (new ChannelPipeline(rateHz, settings ?? AnalysisSettings.Default), new Outcome(rateHz, settings));
        pipeline.Process(samples, outcome);
        pipeline.Complete(outcome);
        return outcome;
    }

    public ChannelReport Report(AnalysisSettings? judgedBy = null) =>
        ChannelReport.Build("emg", null, rateHz, Readings[^1].Position, judgedBy ?? settings ?? AnalysisSettings.Default, Findings);

    public void OnFinding(Finding finding) => Findings.Add(finding);

    public void OnReading(in Reading reading) => Readings.Add(reading);

    public Reading At(double seconds) => Readings.First(reading => reading.Position >= seconds * rateHz);

    /// <summary>The RMS of the envelope over a span, in seconds.</summary>
    public double Rms(double start, double end) =>
        Math.Sqrt(Readings.Where(reading => reading.Position > start * rateHz && reading.Position <= end * rateHz).Average(reading => (double)reading.Envelope * reading.Envelope));

    public void AssertSpans(IReadOnlyList<(double Start, double End)> expected, double tolerance = 0.04)
    {
        var found = Spans;
        var agree = expected.Count == found.Count
            && expected.Zip(found).All(pair => Math.Abs(pair.First.Start - pair.Second.Start) <= tolerance && Math.Abs(pair.First.End - pair.Second.End) <= tolerance);
        Assert.True(agree, $"Expected {string.Join(" ", expected)}, found {string.Join(" ", found)}.");
    }
}
