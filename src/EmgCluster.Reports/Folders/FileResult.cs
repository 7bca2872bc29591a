using EmgCluster.Analysis;

namespace EmgCluster.Reports.Folders;

/// <summary>What came of one file: a report, or why there is none.</summary>
/// <param name="Path">From the folder that was analysed, with forward slashes.</param>
internal sealed record FileResult(string Path, string? Format, AnalysisReport? Report, string? Error = null)
{
    public double? Seconds => Report?.Channels.Max(channel => channel.SampleCount / channel.Rate);

    public int? ContractionCount => Report?.Channels.Sum(channel => channel.ContractionCount);
}
