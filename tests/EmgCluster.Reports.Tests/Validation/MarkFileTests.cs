using System.Globalization;
using System.Text;
using EmgCluster.Analysis;
using EmgCluster.Recordings;
using EmgCluster.Reports.Validation;

namespace EmgCluster.Reports.Tests.Validation;

public sealed class MarkFileTests : IDisposable
{
    private const string Plain = "channel,begin,end\nTibialis ä,1.5,2.25\nTibialis ä,4,6.5\nother,7,8\n";

    private static readonly Mark[] Expected = [new(1.5, 2.25), new(4, 6.5)];

    private readonly TempFolder _folder = new();

    public static MatrixTheoryData<string, string> SavedForms => new(
        [
            Plain,
            Plain.ToUpperInvariant(),
            Plain.ToUpper(CultureInfo.GetCultureInfo("tr-TR")).Replace("TİBİALİS", "Tibialis", StringComparison.Ordinal),
            Plain.Replace(',', ';').Replace('.', ','),
            Plain.Replace(',', '\t').Replace("\n", "\r\n", StringComparison.Ordinal),
            Plain.Replace('\n', '\r'),
            "Marks of trial 3\n\n" + Plain.Replace("\n", "\n,,\n\n", StringComparison.Ordinal),
        ],
        ["en-US", "de-DE", "tr-TR"]);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(SavedForms))]
    public void Marks_read_the_same_however_they_were_saved_and_under_any_locale(string text, string locale)
    {
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(locale);

        Assert.Equal(Expected, Marks(Save(text)));
    }

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(1252)]
    public void Marks_read_the_same_in_any_usual_encoding(int codePage) =>
        Assert.Equal(Expected, Marks(Save(Plain, CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage))));

    [Theory]
    [InlineData("Onset (ms),Offset [ms]\n1500,2250\n4000,6500")]
    [InlineData("start_sample,end_sample\n3000,4500\n8000,13000")]
    [InlineData("onset\tduration\ttrial_type\n1.5\t0.75\tlift\n4\t2.5\tlift")]
    [InlineData("endSeconds,startSeconds\n2.25,1.5\n6.5,4")]
    [InlineData("Start time,Stop time\n0:01.5,0:02.25\n0:04,0:06.5")]
    [InlineData("1.5\t2.25\tlift\n4.0\t6.5\tlift")]
    [InlineData("1,5;2,25\n4;6,5")]
    public void Other_headings_and_units_give_the_same_marks(string text) => Assert.Equal(Expected, Marks(Save(text)));

    [Theory]
    [InlineData("onset\n1,5\n4,25")]
    [InlineData("1.5\n4.25")]
    [InlineData("1.5\t1.5\tpoint\n4.25\t4.25\tpoint")]
    public void Onsets_alone_have_no_end(string text) => Assert.Equal([new(1.5, null), new(4.25, null)], Marks(Save(text)));

    [Theory]
    [InlineData("1,5\n4,25", "Put a header")]
    [InlineData("", "marks.csv")]
    [InlineData("from,end\n1,2", "no column \"start\"")]
    [InlineData("start (frames),end\n1,2", "unit of \"start (frames)\"")]
    [InlineData("start,end\n1,2\n5,3", "line 3: the mark ends before it starts")]
    [InlineData("start,end\n,2", "line 2: the mark has an end but no start")]
    [InlineData("start,end\n1,soon", "\"soon\"")]
    [InlineData("start,end\n1500,2250", "start_ms")]
    [InlineData("muscle,start,end\nsoleus,1,2", "Use these names in it: Tibialis ä")]
    public void Doubtful_marks_get_a_message_that_says_why(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<RecordingException>(() => Validate(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void Detector_is_scored_against_each_rater_and_the_raters_against_each_other()
    {
        var report = Validate("rater,start,end\nA,1.5,2.25\nA,4,6.5\nB,4,6.5\nB,11,12\n");

        Assert.Equal([("A", "auto", 1), ("B", "auto", 2 / 3.0), ("A", "B", 2 / 3.0)], report.Validation!.Select(row => (row.Reference, row.Compared, row.F1)));
        Assert.Contains("Marks of B that lie past", Assert.Single(report.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void Row_of_dashes_is_no_rater() => Assert.Equal("A", Assert.Single(Validate("rater,start,end\n,-,-\nA,4,6.5\n").Validation!).Reference);

    private static IEnumerable<Mark> Marks(string path) => Assert.Single(new MarkFile(path).On("Tibialis ä", 2000)).Marks;

    private AnalysisReport Validate(string marks)
    {
        Contraction[] found = [new(1500, 2250) { RmsAmplitude = 1, PeakAmplitude = 1 }, new(4000, 6500) { RmsAmplitude = 1, PeakAmplitude = 1 }, new(8000, 8100) { RmsAmplitude = 0.001 }];
        var channel = ChannelReport.Build("Tibialis ä", null, 1000, 10_000, AnalysisSettings.Default, found);
        return ReportValidator.Validate(AnalysisReport.Create(AnalysisSettings.Default, [channel]), [new MarkFile(Save(marks))]);
    }

    private string Save(string text, Encoding? encoding = null)
    {
        File.WriteAllText(_folder.File("marks.csv"), text, encoding ?? new UTF8Encoding(false));
        return _folder.File("marks.csv");
    }
}
