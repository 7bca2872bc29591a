using EmgCluster.Analysis.Tests.Grading;
using EmgCluster.Recordings;
using EmgCluster.Recordings.Simulation;

namespace EmgCluster.Analysis.Tests.Calibration;

public class CalibratorTests
{
    private static readonly Grade[] Rising = [Grade.Weak, Grade.Medium, Grade.Strong];
    private static readonly AnalysisSettings Hold = new() { Detector = DetectorKind.Hold };

    [Fact]
    public void Three_like_efforts_give_a_measured_MVC_that_the_best_of_them_reaches()
    {
        var samples = Exertion.At(1000, 0.2, 0.95, 1, 0.95);

        var calibration = Calibrate(samples);

        Assert.Empty(calibration.ReasonsToRepeat);
        Assert.Equal([9, 16, 23], calibration.Efforts.Select(effort => Math.Round(effort.StartSeconds)));
        Assert.InRange(calibration.SpreadPercent!.Value, 0, 20);
        var strongest = Exertion.Findings(samples, 1000, AnalysisSettings.Default).OfType<Contraction>().Max(contraction => contraction.PeakAmplitude);
        Assert.Equal(new MvcReference(strongest, MvcSource.Measured), calibration.Mvc! with { Sustained = null });
    }

    [Theory]
    [InlineData(new[] { 1.0 }, "There is 1 full effort")]
    [InlineData(new[] { 1, 0.6, 1 }, "The efforts differ by")]
    public void Doubtful_efforts_get_a_reason_to_repeat(double[] efforts, string expected) =>
        Assert.StartsWith(expected, Assert.Single(Calibrate(Exertion.At(1000, efforts)).ReasonsToRepeat), StringComparison.Ordinal);

    [Fact]
    public void Equal_efforts_whose_peaks_differ_by_chance_need_no_repeat_but_a_weaker_one_does()
    {
        var byChance = Enumerable.Range(1, 100).Select(ThreeEqualEfforts).Where(samples => Calibrate(samples).SpreadPercent > 20).ToList();

        Assert.NotEmpty(byChance);
        Assert.All(byChance, samples => Assert.Empty(Calibrate(samples).ReasonsToRepeat));
        var full = Exertion.At(1000, 1);
        var weaker = Calibrate([.. full, .. full.Select(sample => 0.75f * sample), .. full]);
        Assert.InRange(weaker.SpreadPercent!.Value, 20, 30);
        Assert.StartsWith("The efforts differ by", Assert.Single(weaker.ReasonsToRepeat), StringComparison.Ordinal);
    }

    [Fact]
    public void Clipped_and_broken_efforts_get_a_reason_to_repeat()
    {
        var samples = Exertion.At(1000, 1, 1, 1);
        Assert.Contains(Calibrate(Array.ConvertAll(samples, x => Math.Clamp(x, -500, 500))).ReasonsToRepeat, reason => reason.Contains("clipped", StringComparison.Ordinal));

        samples.AsSpan(3000, 200).Fill(float.NaN);
        Assert.Contains(Calibrate(samples).ReasonsToRepeat, reason => reason.Contains("lost", StringComparison.Ordinal));
    }

    [Fact]
    public void No_effort_gives_no_MVC_but_a_reason()
    {
        float[][] inputs = [[], [1], new float[5000], [.. Enumerable.Repeat(float.NaN, 5000)], Exertion.At(1000, 1)[..1900]];

        Assert.All(inputs.Select(Calibrate), calibration =>
        {
            Assert.Equal(new ChannelSettings(), calibration.References);
            Assert.StartsWith("No effort", calibration.ReasonsToRepeat[^1], StringComparison.Ordinal);
        });
    }

    [Fact]
    public void Sample_efforts_calibrate_grades_far_under_the_maximum()
    {
        var grading = Calibrator.FromSampleEfforts([Exertion.At(1000, 0.08, 0.16, 0.32)], 1000, AnalysisSettings.Default);

        Assert.Equal(Rising, Exertion.Grades(Exertion.At(1000, 0.09, 0.17, 0.3), 1000, new AnalysisSettings { Grading = grading }));
    }

    [Theory]
    [InlineData(new[] { 0.5, 0.5, 0.5 }, "too alike")]
    [InlineData(new[] { 0.8, 0.4, 0.2 }, "not in the order")]
    [InlineData(new[] { 0.2, 0.8 }, "Only 2 of the 3")]
    public void Sample_efforts_that_cannot_be_told_apart_are_refused(double[] efforts, string expected) => Assert.Contains(
        expected,
        Assert.Throws<AnalysisException>(() => Calibrator.FromSampleEfforts([Exertion.At(1000, efforts)], 1000, AnalysisSettings.Default)).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Real_holds_at_30_50_and_80_percent_grade_weak_medium_and_strong()
    {
        var calibration = Calibrator.FromMaximalEfforts(Wrist("MVC"), 1000, Hold);

        Assert.Equal(Rising, GradesBetweenRests(calibration.Grading, "30P", "50P", "80P"));
        Assert.StartsWith("There is 1 full effort", Assert.Single(calibration.ReasonsToRepeat), StringComparison.Ordinal);
    }

    [Fact]
    public void Real_light_medium_and_hard_efforts_calibrate_the_grades_of_other_holds()
    {
        var grading = Calibrator.FromSampleEfforts([Wrist("Light"), Wrist("Medium"), Wrist("Hard")], 1000, Hold);

        Assert.Equal(Rising, GradesBetweenRests(grading, "20P", "40P", "70P"));
    }

    private static float[] ThreeEqualEfforts(int seed)
    {
        var patient = new SimulatedPatient([new PatientMuscle("a") { WorkMicrovolts = 200 }], seed: seed);
        return patient.Take(patient.Calibrate())[0];
    }

    private static MvcCalibration Calibrate(float[] samples) => Calibrator.FromMaximalEfforts(samples, 1000, AnalysisSettings.Default);

    private static IEnumerable<Grade> GradesBetweenRests(GradingCalibration? grading, params string[] levels) => levels.Select(level => Exertion
        .Findings([.. Wrist("rest"), .. Wrist(level), .. Wrist("rest")], 1000, new AnalysisSettings { Grading = grading })
        .OfType<Contraction>()
        .MaxBy(contraction => contraction.End - contraction.Start)!.Grade);

    /// <summary>The seventh channel, which is the strongest in the MVC.</summary>
    private static float[] Wrist(string level)
    {
        using var recording = Recording.Open(SharedData.PathOf($"graded/wrist_flexion_S1_{level}.csv"), new RecordingOptions { Rate = 1000 });
        return recording.ReadChannel(6);
    }
}
