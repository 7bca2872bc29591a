namespace EmgCluster.Analysis.Tests.Grading;

public class GradingStageTests
{
    private static readonly Grade[] Rising = [Grade.Weak, Grade.Medium, Grade.Strong];
    private static readonly MvcCalibration Maximal = Calibrator.FromMaximalEfforts(Exertion.At(1000, 1), 1000, AnalysisSettings.Default);
    private static readonly AnalysisSettings Calibrated = new() { Grading = Maximal.Grading };

    [Theory]
    [InlineData(500)]
    [InlineData(1000)]
    [InlineData(4000)]
    public void Efforts_grade_alike_from_a_calibration_an_MVC_alone_and_the_history(double rateHz)
    {
        var calibration = Calibrator.FromMaximalEfforts(Exertion.At(rateHz, 1), rateHz, AnalysisSettings.Default);
        var efforts = Exertion.At(rateHz, 0.15, 0.42, 0.8);

        Assert.Equal(Rising, Exertion.Grades(efforts, rateHz, new AnalysisSettings { Grading = calibration.Grading }));
        Assert.Equal(Rising, Exertion.Grades(efforts, rateHz, new AnalysisSettings { Mvc = calibration.Mvc }));
        Assert.Equal([Grade.Strong, .. Rising], Exertion.Grades([.. Exertion.At(rateHz, 1), .. efforts], rateHz, AnalysisSettings.Default));
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData(MvcSource.Estimated, true)]
    [InlineData(MvcSource.Entered, false)]
    public void Grades_are_provisional_without_a_trusted_reference(MvcSource? source, bool provisional)
    {
        var findings = Exertion.Findings(Exertion.At(1000, 0.5), 1000, new AnalysisSettings { Mvc = source is { } given ? new(700, given) : null });

        Assert.Equal(provisional, Assert.Single(findings.OfType<Contraction>()).GradeProvisional);
        Assert.Equal([provisional], findings.OfType<GradeChange>().Select(change => change.Provisional).Distinct());
    }

    [Fact]
    public void Steady_strong_effort_rises_once_and_ends_at_none()
    {
        var changes = Exertion.Findings(Exertion.At(1000, 0.9), 1000, Calibrated).OfType<GradeChange>().ToList();

        Assert.InRange(Assert.Single(changes, change => change.Grade == Grade.Strong).Start, 2100, 2500);
        Assert.Equal(Grade.None, changes[^1].Grade);
        Assert.InRange(changes[^1].Start, 4900, 5400);
    }

    [Fact]
    public void Grade_falls_to_none_when_the_signal_is_lost_or_ends()
    {
        var effort = Exertion.At(1000, 0.9)[..3500];

        Assert.Equal(new GradeChange(3500, Grade.None, false), Exertion.Findings(effort, 1000, Calibrated).OfType<GradeChange>().Last());
        var last = Exertion.Findings([.. effort, .. Enumerable.Repeat(float.NaN, 2000)], 1000, Calibrated).OfType<GradeChange>().Last();
        Assert.Equal(Grade.None, last.Grade);
        Assert.InRange(last.Start, 3480, 3620);
    }

    [Theory]
    [InlineData(-45)]
    [InlineData(20)]
    public void Provisional_grades_do_not_depend_on_the_unit(int octaves)
    {
        var samples = Exertion.At(1000, 1, 0.42);
        static IEnumerable<GradeChange> Changes(float[] samples) => Exertion.Findings(samples, 1000, AnalysisSettings.Default).OfType<GradeChange>();

        Assert.Equal(Changes(samples), Changes(Array.ConvertAll(samples, x => MathF.ScaleB(x, octaves))));
    }

    [Fact]
    public void Restoring_in_mid_effort_changes_no_finding()
    {
        var samples = Exertion.At(1000, 1, 0.42);
        var (pipeline, sink) = (new ChannelPipeline(1000, AnalysisSettings.Default), new FindingCollector());
        foreach (var block in samples.Chunk(333))
        {
            pipeline.Process(block, sink);
            pipeline = ChannelPipeline.Restore(pipeline.Save(), AnalysisSettings.Default);
        }

        pipeline.Complete(sink);

        Assert.Equal(Exertion.Findings(samples, 1000, AnalysisSettings.Default), sink.Findings);
    }
}
