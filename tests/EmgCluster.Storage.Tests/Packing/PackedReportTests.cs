using System.Text;
using EmgCluster.Analysis;
using EmgCluster.Storage.Packing;

namespace EmgCluster.Storage.Tests.Packing;

public class PackedReportTests
{
    [Fact]
    public void A_long_report_is_packed_without_its_json_ever_being_in_memory()
    {
        var report = ReportOf(contractions: 5000);
        var json = AnalysisJson.Serialize(report);

        // The first time also fills the serializer's caches.
        PackedReport.Of(report);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var packed = PackedReport.Of(report);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.InRange(allocated, packed.Length, json.Length / 2);
        Assert.Equal(json, AnalysisJson.Serialize(PackedReport.Read(packed)));
    }

    [Fact]
    public void A_report_packed_in_one_piece_is_read_and_damage_is_named()
    {
        var json = AnalysisJson.Serialize(ReportOf(contractions: 50));
        var packed = Packed.Of(Encoding.UTF8.GetBytes(json));

        Assert.Equal(json, AnalysisJson.Serialize(PackedReport.Read(packed)));
        Assert.All(
            [packed[..^50], [2, .. packed[1..]], [1, 255, 255, 255, 255], []],
            bytes => Assert.Throws<StorageException>(() => PackedReport.Read(bytes)));
    }

    private static AnalysisReport ReportOf(int contractions)
    {
        const int Period = 10_000;
        var findings = Enumerable.Range(0, contractions).Select(i => new Contraction(i * Period, (i * Period) + (Period / 2)));
        var channel = ChannelReport.Build("biceps", "uV", 2000, contractions * Period, AnalysisSettings.Default, findings);
        return AnalysisReport.Create(AnalysisSettings.Default, [channel]);
    }
}
