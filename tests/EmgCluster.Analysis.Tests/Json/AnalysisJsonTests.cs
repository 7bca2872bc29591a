using System.Text.Json;
using CsCheck;

namespace EmgCluster.Analysis.Tests.Json;

public class AnalysisJsonTests
{
    [Fact]
    public void Contraction_comes_back_bit_for_bit() => Gen.Select(Gen.Long, Gen.Double.Where(double.IsFinite), Gen.Enum<Grade>()).Sample(
        (start, value, grade) =>
        {
            var contraction = new Contraction(start, start / 2) { PeakAmplitude = value, Energy = value / 3, MedianFrequencyHz = value / 7, Grade = grade };
            return contraction == AnalysisJson.ReadFinding(AnalysisJson.Serialize(contraction));
        },
        seed: "0000000000aa",
        threads: 1);

    [Fact]
    public void Other_findings_come_back_equal()
    {
        Finding[] findings = [new Onset(1, 2), new Artifact(3, 4, ArtifactKind.Hum), new QualityChange(5, SignalQuality.DroppingOut, 60), new GradeChange(6, Grade.Medium, true)];

        Assert.Equal(findings, findings.Select(AnalysisJson.Serialize).Select(AnalysisJson.ReadFinding));
    }

    [Fact]
    public void Finding_is_read_with_its_fields_in_any_order() =>
        Assert.Equal(new GradeChange(6, Grade.Weak, false), AnalysisJson.ReadFinding("""{"grade": "weak", "start": 6, "type": "grade", "provisional": false}"""));

    [Fact]
    public void Number_that_is_not_finite_is_written_as_null()
    {
        using var json = JsonDocument.Parse(AnalysisJson.Serialize(new Contraction(0, 1) { Area = double.NaN, MeanFrequencyHz = double.PositiveInfinity }));

        Assert.Equal(JsonValueKind.Null, json.RootElement.GetProperty("area").ValueKind);
        Assert.Equal(JsonValueKind.Null, json.RootElement.GetProperty("meanFrequencyHz").ValueKind);
    }

    [Fact]
    public void Settings_come_back_equal_with_nulls_that_differ_from_the_default()
    {
        var settings = new AnalysisSettings
        {
            Detector = DetectorKind.AdaptiveCausal,
            Mains = MainsMode.Hz60,
            MaskArtifacts = false,
            TargetMvcPercent = null,
            GapSeconds = 0.1 + 0.2,
            Mvc = new MvcReference(1e-4 / 3, MvcSource.Measured),
            Grading = new GradingCalibration(1e-30 / 7, 50, 150),
        };

        Assert.Equal(settings, AnalysisJson.ReadSettings(AnalysisJson.Serialize(settings)));
    }

    [Fact]
    public void Settings_left_out_are_the_defaults_for_any_serializer()
    {
        Assert.Equal(AnalysisSettings.Default, AnalysisJson.ReadSettings("{}"));
        Assert.Equal(AnalysisSettings.Default, JsonSerializer.Deserialize<AnalysisSettings>("{}", AnalysisJson.Options));
    }

    [Fact]
    public void Settings_are_laid_over_the_basis()
    {
        var basis = new AnalysisSettings { TargetSeconds = 2, Fatigue = FatigueSettings.Default with { FallPercent = 20 } };

        var settings = AnalysisJson.ReadSettings("""{"lowPassHz": 400, "fatigue": {"setRestSeconds": 30}}""", basis);

        Assert.Equal(basis with { LowPassHz = 400, Fatigue = basis.Fatigue with { SetRestSeconds = 30 } }, settings);
    }

    [Fact]
    public void Settings_are_read_as_people_write_them()
    {
        var settings = AnalysisJson.ReadSettings("""
            { // for the left leg
              "Detector": "ADAPTIVE-CAUSAL", "mains": 50, "channels": {"Left": {"mvc": 250}},
            }
            """);

        Assert.Equal((DetectorKind.AdaptiveCausal, MainsMode.Hz50, new MvcReference(250)), (settings.Detector, settings.Mains, settings.ForChannel("left").Mvc));
    }

    [Fact]
    public void Report_serves_as_its_own_settings_and_reads_back()
    {
        var settings = new AnalysisSettings { TargetSeconds = 1.5 }.WithChannel("a", new ChannelSettings(new MvcReference(3)));
        var json = AnalysisJson.Serialize(AnalysisReport.Create(settings, [ChannelReport.Build("a", "mV", 1000, 9000, settings, [new Contraction(10, 2000) { PeakAmplitude = 2 }])]));

        Assert.Equal(AnalysisJson.Serialize(settings), AnalysisJson.Serialize(AnalysisJson.ReadSettings(json)));
        Assert.Equal(json, AnalysisJson.Serialize(AnalysisJson.ReadReport(json)));
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(double.NaN)]
    public void Short_report_is_written_byte_for_byte_as_a_long_one_would_be(double area)
    {
        var settings = new AnalysisSettings { Mvc = new(500), Fatigue = FatigueSettings.Default with { Model = FatigueModel.Bundled } }.WithChannel("<µ>", new ChannelSettings(Grading: new(1, 2, 3)));
        Finding[] findings = [.. Grading.Exertion.Findings(Grading.Exertion.At(1000, 0.5, 0.5), 1000, settings), new Contraction(13_000, 13_500) { Area = area }, new Artifact(1, 2, ArtifactKind.Gap)];
        var report = AnalysisReport.Create(settings, [ChannelReport.Build("<µ>", "uV", 1000, 14_000, settings, findings)]) with { Validation = [Agreement.Between("a", 9, ("b", []), ("c", []))] };
        using MemoryStream asShort = new(), asLong = new();

        AnalysisJson.Write(asShort, report);
        AnalysisJson.WriteIndented(asLong, report);

        Assert.Equal(asLong.ToArray(), asShort.ToArray());
    }

    [Theory]
    [InlineData("""{"detecter": "peak"}""", "no setting 'detecter'")]
    [InlineData("""{"detector": "best"}""", "Choose from auto, mvc")]
    [InlineData("""{"detector": 3}""", "Choose from auto, mvc")]
    [InlineData("""{"gapSeconds": "0,2"}""", "gapSeconds cannot be \"0,2\"")]
    [InlineData("""{"gapSeconds": 0,2}""", "line 1, column 18")]
    [InlineData("""{"highPassHz": null}""", "highPassHz cannot be null")]
    [InlineData("""{"highPassHz": 1e999}""", "highPassHz cannot be 1e999")]
    [InlineData("""{"maskArtifacts": "no"}""", "true or false")]
    [InlineData("""{"channels": {"a": {"mvc": {"valeu": 1}}}}""", "channels.a.mvc.valeu")]
    [InlineData("""{"channels": {"a": null}}""", "channels.a cannot be null")]
    [InlineData("""{"fatigue": null}""", "fatigue cannot be null")]
    [InlineData("""{"\ud800": 1}""", "not valid Unicode")]
    [InlineData("[]", "an object")]
    [InlineData("", "not valid JSON")]
    public void Wrong_settings_get_a_message_that_names_the_cause(string json, string expected) =>
        Assert.Contains(expected, Assert.Throws<AnalysisException>(() => AnalysisJson.ReadSettings(json)).Message, StringComparison.Ordinal);
}
